import { z } from 'zod';
import { defineRoutes } from '../api/route.ts';
import { sealed } from '../sealing/mark.ts';
import { author, clientId, id, page, text, time } from './common.ts';
import { ONE_TASK } from './tasks.ts';

export const commentBody = sealed(text.min(1, 'cannot be empty'), 'comment.body', 'taskId');

export const comment = z.object({
  id,
  taskId: id,
  runId: id.nullable(),
  author,
  body: commentBody,
  createdAt: time,
});
export type Comment = z.output<typeof comment>;

export const commentRoutes = defineRoutes({
  'comments.create': {
    method: 'POST',
    path: `${ONE_TASK}/comments`,
    summary: 'Comment on a task',
    servedBy: 'company',
    access: 'operator',
    body: z.strictObject({ id: clientId, body: commentBody }),
    response: comment,
    status: 201,
  },
  'comments.list': {
    method: 'GET',
    path: `${ONE_TASK}/comments`,
    summary: "A task's comments, oldest first",
    servedBy: 'company',
    access: 'viewer',
    query: page,
    response: z.array(comment),
  },
});
