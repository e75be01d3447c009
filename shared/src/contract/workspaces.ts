import { z } from 'zod';
import { id, ok, text, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';
import { ONE_RUN } from './runs.ts';
import { task } from './tasks.ts';

/** A workspace as the machine that has it knows it. None of this is sent anywhere. */
export const workspace = z.object({
  id,
  /** Of a plain task, with its last run there. */
  taskId: id.nullable(),
  runId: id.nullable(),
  workflowRunId: id.nullable(),
  path: z.string(),
  /** Its folder exists. If not, its saved work still can be read and restored. */
  onDisk: z.boolean(),
  state: z.enum(['in_use', 'succeeded', 'failed']),
  keep: z.boolean(),
  /** Why it is held, if it is. */
  hold: z.string().nullable(),
  branch: z.string().nullable(),
  /** When retention may remove its folder. */
  expiresAt: time.nullable(),
  endedAt: time.nullable(),
});
export type WorkspaceView = z.output<typeof workspace>;

const commit = z.string().regex(/^\w[\w./~^-]{0,200}$/, 'must be a commit, such as 3f2a1bc or HEAD~1');

/** `workspaceId` may also be a run's or a workflow run's id, or the start of any of them. */
const ONE_WORKSPACE = `${COMPANY}/workspaces/:workspaceId`;

export const workspaceRoutes = defineRoutes({
  'workspaces.list': {
    ...onGateway.get(`${COMPANY}/workspaces`, 'viewer'),
    summary: 'The workspaces that are on this machine, newest first',
    response: z.array(workspace),
  },
  'workspaces.get': {
    ...onGateway.get(ONE_WORKSPACE, 'viewer'),
    summary: "A workspace and its commits, by its id, a run's or a workflow run's",
    response: workspace.extend({
      commits: z.array(z.object({ sha: z.string(), author: z.string(), subject: z.string() })),
    }),
  },
  'workspaces.patch': {
    ...onGateway.get(`${ONE_WORKSPACE}/patch`, 'viewer'),
    summary: 'Its commits for `git am`, or one diff for `git apply`: all of its work, or between two commits',
    query: z.strictObject({
      format: z.enum(['patch', 'diff']).default('patch'),
      from: commit.optional(),
      to: commit.optional(),
    }),
    response: z.string(),
    produces: 'text/plain',
  },
  'workspaces.push': {
    ...onGateway.post(`${ONE_WORKSPACE}/push`, 'operator'),
    summary: "Push its work to a branch, with this machine's git credentials. It never forces.",
    body: z.strictObject({ remote: z.string().optional(), branch: z.string().optional() }),
    response: z.object({ remote: z.string(), branch: z.string(), commit: z.string() }),
  },
  'workspaces.rollback': {
    ...onGateway.post(`${ONE_WORKSPACE}/rollback`, 'operator'),
    summary: 'Add a commit that puts its files back as they were at `commit`',
    body: z.strictObject({ commit }),
    response: workspace.extend({ commit: z.string() }),
  },
  'workspaces.hold': {
    ...onGateway.post(`${ONE_WORKSPACE}/hold`, 'operator'),
    summary: 'Keep it, its logs and its saved work until the hold is released. The audit log records both.',
    body: z.strictObject({ reason: text.min(1) }),
    response: workspace,
  },
  'workspaces.release': {
    ...onGateway.post(`${ONE_WORKSPACE}/release`, 'operator'),
    summary: 'Release a hold',
    response: workspace,
  },
  'workspaces.remove': {
    ...onGateway.delete(ONE_WORKSPACE, 'operator'),
    summary: 'Remove its folder now. Its saved work stays.',
    response: workspace,
  },
  'workspaces.prune': {
    ...onGateway.post('/api/machine/prune', 'device'),
    summary: 'Apply the retention settings now, as this machine does every hour',
    response: z.object({ workspaces: z.int(), logs: z.int(), savedWork: z.int() }),
  },
  'workspaces.note': {
    ...onCompany.post(`${ONE_WORKSPACE}/notes`, 'operator'),
    summary: 'Enter what a machine did to a workspace in the audit log',
    direct: true,
    body: z.strictObject({ action: z.enum(['held', 'released', 'pushed', 'rolled_back', 'removed']) }),
    response: ok,
  },
  'runs.resume': {
    ...onCompany.post(`${ONE_RUN}/resume`, 'operator'),
    summary: "Queue a run's task again, in that run's workspace",
    response: task,
  },
});
