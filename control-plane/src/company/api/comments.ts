import { ApiError } from '@company-agents/shared/errors';
import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { eq } from 'drizzle-orm';
import { writeTask } from '../changes/tasks.ts';
import { wakeForComment } from '../flows/tasks/wakes.ts';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Handlers } from '../kernel/context.ts';
import { findById, iso, listPage } from '../kernel/records.ts';
import { reachTask } from '../policy/task-rights.ts';
import { type CommentRow, comments, type TaskRow } from '../store/tables/tasks.ts';

export const commentHandlers = {
  'comments.create'(ctx, { params, body }) {
    const task = reachTask(ctx, params.taskId, 'discuss');
    const repeated = findById(ctx.db, comments, body.id);
    if (repeated && repeated.taskId !== task.id)
      throw new ApiError('conflict', `The comment id ${body.id} is taken.`);
    if (repeated) return commentView(repeated);
    const comment = addComment(ctx, task, body);
    if (ctx.actor.type === 'agent' && body.forPeople) {
      writeTask(ctx, task.id, { calledBoardAt: ctx.now });
      audit(ctx, 'task.board_mentioned', task.id);
    }
    if (ctx.actor.type === 'member' && task.calledBoardAt) writeTask(ctx, task.id, { calledBoardAt: null });
    wakeForComment(ctx, task, comment, body.mentions, body.reopen);
    return commentView(comment);
  },

  'comments.list'(ctx, { params, query }) {
    const task = reachTask(ctx, params.taskId, 'discuss');
    return listPage(ctx.db, comments, query, 'oldest first', eq(comments.taskId, task.id)).map(commentView);
  },
} satisfies Partial<Handlers>;

/** The author is whoever the command runs as. No request can claim another. */
export function addComment(
  ctx: Context,
  task: TaskRow,
  { id, body }: { id: string; body: Ciphertext },
): CommentRow {
  const { db, actor } = ctx;
  const existing = findById(db, comments, id);
  if (existing) return existing;
  audit(ctx, 'comment.posted', id, { taskId: task.id });
  const runId = actor.type === 'agent' ? actor.runId : null;
  return db
    .insert(comments)
    .values({ id, body, taskId: task.id, runId, author: authorOf(actor), createdAt: ctx.now })
    .returning()
    .get();
}

export function commentView({ seq: _, createdAt, ...comment }: CommentRow) {
  return { ...comment, createdAt: iso(createdAt) };
}
