import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { APPROVAL_TYPES, approvalPayload } from './approvals.ts';
import { id, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';
import { taskError, taskTitle } from './tasks.ts';

export const INBOX_KINDS = [
  'approval',
  'question',
  'budget',
  'agent_error',
  'task_blocked',
  'task_failed',
  'mention',
  'agent_paused',
  'task_waiting',
  'workflow_failed',
  'routine_failed',
  'routine_waiting',
  'cost_flagged',
  'github_token',
] as const;

/** Something that needs a person. It is worked out from what it is about, and goes when that is settled. */
export const inboxItem = z.object({
  kind: z.enum(INBOX_KINDS),
  /** The approval, agent, task, run, workflow run, budget scope or machine that it is about. */
  id,
  /** From clear data only. */
  summary: z.string(),
  since: time.nullable(),
  agentId: id.nullable(),
  taskId: id.nullable(),
  taskTitle: taskTitle.nullable(),
  /** Set when approving or rejecting settles it. */
  approvalId: id.nullable(),
  approvalType: z.enum(APPROVAL_TYPES).nullable(),
  payload: approvalPayload.nullable(),
  workflowRunId: id.nullable(),
  /** For a task that is stuck or has failed: how its last run ended. */
  error: taskError.nullable(),
  /** For a stopped agent, or a group of tasks that cannot start: how many tasks wait. */
  waitingTasks: z.int().nullable(),
  /** The CLI's arguments for dealing with it, where its kind and id do not tell. Words in capitals are to be filled in. */
  command: z.string().nullable(),
});
export type InboxItem = z.output<typeof inboxItem>;

export const inboxRoutes = defineRoutes({
  'inbox.list': {
    ...onCompany.get(`${COMPANY}/inbox`, 'viewer'),
    summary: 'What needs a person: decisions, oldest first; then budgets, agents, tasks and workflow runs',

    query: z.strictObject({
      limit: z.coerce.number().int().min(1).max(LIMITS.pageSize).default(100),
      failedWithinHours: z.coerce.number().int().min(0).max(8760).default(72),
    }),
    response: z.array(inboxItem),
  },
});
