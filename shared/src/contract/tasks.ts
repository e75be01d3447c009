import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { budgetTokens, budgetUsd } from '../money/amounts.ts';
import { sealed } from '../sealing/mark.ts';
import { attachment, attachmentIds } from './attachments.ts';
import { PRIORITIES, statusesIn, TASK_STATUSES } from './choices.ts';
import { author, clientId, id, jsonObject, page, reason, text, time, title } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';
import { placement } from './runners.ts';
import { pullRequest, STAGES, taskIssue, taskWork, taskWorkState, workPlan } from './work.ts';

export type TaskStatus = (typeof TASK_STATUSES)[number];

const statusFilter = z
  .string()
  .max(200)
  .refine(
    (filter) => statusesIn(filter).every((status) => TASK_STATUSES.includes(status)),
    `must be one or more of open, ${TASK_STATUSES.join(', ')}, with commas between them`,
  );

export const taskTitle = sealed(title, 'task.title');
export const taskDescription = sealed(text, 'task.description');
export const taskOutput = sealed(z.unknown(), 'task.output');
export const taskError = sealed(text, 'task.error');

const fields = {
  title: taskTitle,
  description: taskDescription,
  assigneeAgentId: id.nullable(),
  priority: z.enum(PRIORITIES),
  projectId: id.nullable(),
  /** Keep the workspace after success. */
  keep: z.boolean(),
  placement,
  /** Null takes the agent's default, then the company's. */
  budgetUsd: budgetUsd.nullable(),
  budgetTokens: budgetTokens.nullable(),
  metadata: sealed(jsonObject, 'task.metadata').nullable(),
  /** It starts only once these are done. */
  blockedByTaskIds: z.array(id).max(LIMITS.blockers),
};

/** Optional, since a machine of 0.1.0 sends neither. */
export const workFields = { work: taskWork.nullable().optional(), workPlan: workPlan.nullable().optional() };

export const task = z.object({
  id,
  companyId: id,
  number: z.int(),
  ...fields,
  status: z.enum(TASK_STATUSES),
  statusReason: reason.nullable(),
  output: taskOutput.nullable(),
  error: taskError.nullable(),
  /** What its own runs cost. */
  costUsd: z.number(),
  /** The same, with everything below it. */
  totalCostUsd: z.number(),
  parentId: id.nullable(),
  subtaskCount: z.int(),
  /** The team that pays, where that is not simply its assignee's. */
  costOwnerTeamId: id.nullable(),
  /** For a task that a mention started: the task with the conversation. */
  threadId: id.nullable(),
  /** The run of a workflow or routine that it is part of. */
  workflowRunId: id.nullable(),
  work: taskWork.nullable(),
  /** The gateway folds this into `work` and `pullRequest`. */
  workState: taskWorkState.nullable().optional(),
  /** Null for a task with no repository. */
  stage: z.enum(STAGES).nullable(),
  pullRequest: pullRequest.nullable(),
  issue: taskIssue.nullable().optional(),
  /** Failed attempts since it was last opened. */
  attempts: z.int(),
  lastRunId: id.nullable(),
  /** Its own files and those of its comments, oldest first. */
  attachments: z.array(attachment),
  createdBy: author,
  createdAt: time,
  updatedAt: time,
  finishedAt: time.nullable(),
  /** When a person took it out of the inbox. Reopening it clears this. */
  closedAt: time.nullable(),
});
export type Task = z.output<typeof task>;

export const newTask = z.strictObject({
  id: clientId,
  title: taskTitle,
  description: taskDescription.default(''),
  assigneeAgentId: fields.assigneeAgentId.default(null),
  priority: fields.priority.default('medium'),
  projectId: fields.projectId.default(null),
  keep: fields.keep.default(false),
  placement: placement.prefault({}),
  budgetUsd: fields.budgetUsd.default(null),
  budgetTokens: fields.budgetTokens.default(null),
  metadata: fields.metadata.default(null),
  blockedByTaskIds: fields.blockedByTaskIds.default([]),
  attachmentIds: attachmentIds.optional(),
  parentId: id.nullable().default(null),
  costOwnerTeamId: id.nullable().default(null),
  /** Only a machine that has read the issue fills this in. */
  issue: taskIssue.optional(),
  ...workFields,
});

export const taskChanges = z
  .strictObject({
    ...fields,
    ...workFields,
    status: z.enum(TASK_STATUSES).exclude(['in_progress']),
    output: taskOutput,
    error: taskError,
  })
  .partial();

const filters = {
  status: statusFilter.optional(),
  /** Whether its agent has finished, and it is still to be checked, reviewed or landed. */
  inReview: z.stringbool().optional(),
  priority: fields.priority.optional(),
  assigneeAgentId: id.optional(),
  projectId: id.optional(),
  parentId: id.optional(),
};
export type TaskFilters = z.output<z.ZodObject<typeof filters>>;

/** `priority` is the most urgent first, `updated` the last changed, and `cost` the dearest. Ties are newest first. */
const TASK_SORTS = ['newest', 'oldest', 'updated', 'priority', 'cost'] as const;
export type TaskSort = (typeof TASK_SORTS)[number];

export const ONE_TASK = `${COMPANY}/tasks/:taskId`;

export const taskRoutes = defineRoutes({
  'tasks.create': {
    ...onCompany.post(`${COMPANY}/tasks`, 'operator'),
    summary: 'Create a task. It starts as soon as a machine and its budget allow.',
    agents: true,
    overLink: true,
    body: newTask,
    response: task,
    status: 201,
  },
  'tasks.list': {
    ...onCompany.get(`${COMPANY}/tasks`, 'viewer'),
    summary:
      'List tasks, newest first unless `sort` says otherwise. `status` takes several, as in `done,failed`, and `open` for all that have not ended.',
    agents: true,
    query: page.extend({ ...filters, sort: z.enum(TASK_SORTS).optional() }),
    response: z.array(task),
  },
  'tasks.count': {
    ...onCompany.get(`${COMPANY}/task-counts`, 'viewer'),
    summary: 'Count the tasks of each status, with the filters of the list',
    query: z.strictObject(filters),
    response: z.record(z.enum(TASK_STATUSES), z.int()),
  },
  'tasks.get': {
    ...onCompany.get(ONE_TASK, 'viewer'),
    summary: 'Read a task, by id, the start of its id, or its number',
    agents: true,
    response: task,
  },
  'tasks.update': {
    ...onCompany.patch(ONE_TASK, 'operator'),
    summary: 'Change a task',
    body: taskChanges,
    agents: true,
    response: task,
  },
  'tasks.cancel': {
    ...onCompany.post(`${ONE_TASK}/cancel`, 'operator'),
    summary: 'Cancel a task and stop its run',
    response: task,
  },
  'tasks.close': {
    ...onCompany.post(`${ONE_TASK}/close`, 'operator'),
    summary: 'Take a task out of the inbox. A failed task stays failed, and a blocked one is cancelled.',
    response: task,
  },
  'tasks.retry': {
    ...onCompany.post(`${ONE_TASK}/retry`, 'operator'),
    summary: 'Queue a task again. `fresh` gives up its kept workspace, so that any machine can take it.',
    body: z.strictObject({ fresh: z.boolean().default(false) }),
    response: task,
  },
});
