import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { eq } from 'drizzle-orm';
import { authorOf } from '../actors.ts';
import { audit } from '../audit/log.ts';
import type { Context, Handlers } from '../context.ts';
import { findById, iso, listPage } from '../records.ts';
import { comments, type TaskRow } from './tables.ts';
import { getTaskByRef } from './tasks.ts';

type CommentRow = typeof comments.$inferSelect;

export const commentHandlers = {
  'comments.create': (ctx, { params, body }) =>
    commentView(addComment(ctx, getTaskByRef(ctx.db, params.taskId), body)),

  'comments.list'({ db }, { params, query }) {
    const task = getTaskByRef(db, params.taskId);
    return listPage(db, comments, query, 'oldest first', eq(comments.taskId, task.id)).map(commentView);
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
