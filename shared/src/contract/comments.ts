import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { sealed } from '../sealing/mark.ts';
import { author, clientId, id, page, text, time } from './common.ts';
import { defineRoutes } from './route.ts';
import { ONE_TASK, taskDescription, taskTitle } from './tasks.ts';

export const commentBody = sealed(text.min(1, 'cannot be empty'), 'comment.body', 'taskId');

export const comment = z.object({
  id,
  taskId: id,
  runId: id.nullable(),
  author,
  body: commentBody,
  createdAt: time,
});

/** An agent that a comment wakes, and the task for it to do if it has none on this thread. */
export const mention = z.strictObject({ id, agentId: id, title: taskTitle, description: taskDescription });

export const commentRoutes = defineRoutes({
  'comments.create': {
    method: 'POST',
    path: `${ONE_TASK}/comments`,
    summary: "Comment on a task. A person's comment reaches the running agent, or reopens the work.",
    servedBy: 'company',
    access: 'operator',
    agents: true,
    body: z.strictObject({
      id: clientId,
      body: commentBody,
      /** False leaves a note without waking the assignee. */
      reopen: z.boolean().default(true),
      /** The gateway fills this in, from the `@slug`s in the body. */
      mentions: z.array(mention).max(LIMITS.mentions).default([]),
      /** Likewise, from `@board`. */
      forPeople: z.boolean().default(false),
    }),
    response: comment,
    status: 201,
  },
  'comments.list': {
    method: 'GET',
    path: `${ONE_TASK}/comments`,
    summary: "A task's comments, oldest first",
    servedBy: 'company',
    access: 'viewer',
    agents: true,
    query: page,
    response: z.array(comment),
  },
});
