import { z } from 'zod';
import { ok, text } from './common.ts';
import { COMPANY, defineRoutes, onGateway } from './route.ts';
import { ONE_TASK, task } from './tasks.ts';

const commands = z.object({
  repository: z.string(),
  commands: z.array(z.string()),
  digest: z.string(),
  trusted: z.boolean(),
});
const WORK_TRUST = `${COMPANY}/work-trust/:kind/:ref`;

export const taskWorkRoutes = defineRoutes({
  'tasks.diff': {
    ...onGateway.get(`${ONE_TASK}/diff`, 'viewer'),
    summary:
      "A task's whole change against its base, from its repository. Work under way is read from its newest snapshot.",
    query: z.strictObject({
      commit: z
        .string()
        .regex(/^[0-9a-f]{40}$/)
        .optional(),
    }),
    response: z.string(),
    produces: 'text/plain',
  },
  'tasks.fetch': {
    ...onGateway.post(`${ONE_TASK}/fetch`, 'viewer'),
    summary: "Fetch a task's branch into this machine's mirror, from where git can fetch `ref`",
    response: z.object({
      repository: z.string(),
      mirror: z.string(),
      ref: z.string(),
      branch: z.string(),
      commit: z.string(),
    }),
  },
  'tasks.review': {
    ...onGateway.post(`${ONE_TASK}/review`, 'operator'),
    summary: "A person's review. With `commit`, it is refused if the task has moved on to another.",
    body: z.strictObject({
      verdict: z.enum(['approve', 'request_changes']),
      comments: text.default(''),
      commit: z.string().optional(),
    }),
    response: task,
  },
  'workTrust.get': {
    ...onGateway.get(WORK_TRUST, 'operator'),
    summary:
      'Whether this machine may run the set-up and check commands of a task, project, routine or workflow',
    response: commands,
  },
  'workTrust.grant': {
    ...onGateway.put(WORK_TRUST, 'operator'),
    summary: 'Let this machine run those commands. `digest` is that of the commands that were read.',
    body: z.strictObject({ digest: z.string() }),
    response: ok,
  },
  'workTrust.revoke': {
    ...onGateway.delete(WORK_TRUST, 'operator'),
    summary: 'Stop this machine from running those commands',
    response: ok,
  },
});
