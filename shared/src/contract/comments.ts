import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { sealed } from '../sealing/mark.ts';
import { attachmentIds } from './attachments.ts';
import { author, clientId, id, page, text, time } from './common.ts';
import { defineRoutes, onCompany } from './route.ts';
import { ONE_TASK, taskDescription, taskTitle, workFields } from './tasks.ts';

export const commentBody = sealed(text.min(1, 'cannot be empty'), 'comment.body', 'taskId');

export const comment = z.object({
  id,
  taskId: id,
  runId: id.nullable(),
  author,
  body: commentBody,
  /** They are among the task's `attachments`, unless they have been deleted. */
  attachmentIds,
  createdAt: time,
});

/** An agent that a comment wakes, and the task for it to do if it has none on this thread. */
export const mention = z.strictObject({
  id,
  agentId: id,
  title: taskTitle,
  description: taskDescription,
  ...workFields,
});

export const commentRoutes = defineRoutes({
  'comments.create': {
    ...onCompany.post(`${ONE_TASK}/comments`, 'operator'),
    summary: "Comment on a task. A person's comment reaches the running agent, or reopens the work.",
    agents: true,
    body: z.strictObject({
      id: clientId,
      body: commentBody,
      attachmentIds: attachmentIds.optional(),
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
    ...onCompany.get(`${ONE_TASK}/comments`, 'viewer'),
    summary: "A task's comments, oldest first",
    agents: true,
    query: page,
    response: z.array(comment),
  },
});
