import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { commentBody } from './comments.ts';
import { id, ok, page, text, title } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';
import { newTask, ONE_TASK, task } from './tasks.ts';
import { pullRequest, taskWorkState } from './work.ts';

/** A task that machines follow on its forge. A change is refused unless it names the `revision` that was read. */
export const followedTask = task.extend({
  revision: z.int(),
  pullRequestOpen: z.boolean(),
  /** Its issue has not been told how it stands. */
  outcomeOwed: z.boolean(),
});
export type FollowedTask = z.output<typeof followedTask>;

const issueUrl = z.string().trim().max(2000);
const FORGE = `${ONE_TASK}/forge`;

export const forgeRoutes = defineRoutes({
  'tasks.fromIssue': {
    ...onGateway.post(`${COMPANY}/tasks/from-issue`, 'operator'),
    summary: 'Make a task of a GitHub issue. If the issue has a task already, the answer is that task.',
    body: newTask.omit({ id: true, issue: true, workPlan: true }).extend({
      url: issueUrl,
      /** The default is the issue's. */
      title: title.optional(),
      /** Instructions beside the issue's text. */
      description: text.default(''),
    }),
    response: task,
    status: 201,
  },
  'issues.taskId': {
    ...onGateway.get(`${COMPANY}/issues/task-id`, 'operator'),
    summary: "The id that an issue's task has or will have, for uploading its attachments",
    query: z.strictObject({ url: issueUrl }),
    response: z.object({ id }),
  },
  'forge.tasks': {
    ...onCompany.get(`${COMPANY}/forge/tasks`, 'operator'),
    direct: true,
    summary: 'List the tasks that have an open pull request, or an issue to tell of their outcome',
    query: page,
    response: z.array(followedTask),
  },
  'forge.feedback': {
    ...onCompany.post(`${FORGE}/feedback`, 'operator'),
    direct: true,
    summary: "Add what was said on a task's pull request. A comment whose id is known is left out.",
    body: z.strictObject({
      comments: z
        .array(z.strictObject({ id, body: commentBody, asksForWork: z.boolean() }))
        .max(LIMITS.forgeComments),
    }),
    response: ok,
  },
  'forge.settle': {
    ...onCompany.post(`${FORGE}/settle`, 'operator'),
    direct: true,
    summary: "Record the end of a task's pull request. `detached` means that it no longer carries the work.",
    body: z.strictObject({
      revision: z.int(),
      state: z.enum([...pullRequest.shape.state.exclude(['open']).options, 'detached']),
      workState: taskWorkState,
    }),
    response: ok,
  },
  'forge.outcome': {
    ...onCompany.post(`${FORGE}/outcome`, 'operator'),
    direct: true,
    summary:
      "Claim the turn to post a task's outcome on its issue, or give that turn up, or say that it is posted",
    body: z.strictObject({ revision: z.int(), step: z.enum(['claim', 'release', 'posted']) }),
    response: ok,
  },
});
