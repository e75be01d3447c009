import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import { addComment, callBoard } from '../changes/comments.ts';
import { noteReadByKey, wakeForComment } from '../flows/tasks/wakes.ts';
import { findById, iso, listPage } from '../kernel/records.ts';
import { getVisibleTask } from '../policy/task-rights.ts';
import { type CommentRow, comments } from '../store/tables/tasks.ts';
import { writeTask } from '../store/tasks.ts';
import type { Handlers } from './route-handlers.ts';

export const commentHandlers = {
  'comments.create'(ctx, { params, body }) {
    const task = getVisibleTask(ctx, params.taskId, 'discuss');
    const repeated = findById(ctx.db, comments, body.id);
    if (repeated && repeated.taskId !== task.id)
      throw new ApiError('conflict', `The comment id ${body.id} is taken.`);
    if (repeated) return commentView(repeated);
    const comment = addComment(ctx, task, body);
    if (ctx.actor.type === 'agent' && body.forPeople) callBoard(ctx, task.id);
    if (ctx.actor.type === 'member' && task.calledBoardAt) writeTask(ctx, task.id, { calledBoardAt: null });
    wakeForComment(ctx, task, comment, body.mentions, body.reopen);
    return commentView(comment);
  },

  'comments.list'(ctx, { params, query }) {
    const task = getVisibleTask(ctx, params.taskId, 'discuss');
    const page = listPage(ctx.db, comments, query, 'oldest first', eq(comments.taskId, task.id));
    noteReadByKey(ctx, task, page);
    return page.map(commentView);
  },
} satisfies Partial<Handlers>;

export function commentView({ seq: _, createdAt, ...comment }: CommentRow) {
  return { ...comment, createdAt: iso(createdAt) };
}
