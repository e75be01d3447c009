import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { findById, insertRecord, iso } from '../kernel/records.ts';
import type { CommentRow, TaskRow } from '../store/tables/tasks.ts';
import { comments } from '../store/tables/tasks.ts';
import { writeTask } from '../store/tasks.ts';
import { attach } from './attachments.ts';
import { noteContributor } from './tasks.ts';

/** The author is whoever the command runs as. No request can claim another. */
export function addComment(
  ctx: Context,
  task: TaskRow,
  { id, body, attachmentIds }: { id: string; body: Ciphertext; attachmentIds?: string[] },
): CommentRow {
  const { db, actor } = ctx;
  const existing = findById(db, comments, id);
  if (existing) return existing;
  audit(ctx, 'comment.posted', id, { taskId: task.id });
  noteContributor(ctx, task.id);
  attach(ctx, task.id, attachmentIds);
  const runId = actor.type === 'agent' ? actor.runId : null;
  return insertRecord(ctx, comments, {
    id,
    body,
    attachmentIds,
    taskId: task.id,
    runId,
    author: authorOf(actor),
  });
}

/** A comment as a runner is sent it. */
export function briefComment({ id, author, body, attachmentIds, createdAt }: CommentRow) {
  return { id, author, body, ...(attachmentIds.length > 0 && { attachmentIds }), createdAt: iso(createdAt) };
}

/** Puts a task in the inbox until a person comments on it. */
export function callBoard(ctx: Context, taskId: string): void {
  writeTask(ctx, taskId, { calledBoardAt: ctx.now });
  audit(ctx, 'task.board_mentioned', taskId);
}
