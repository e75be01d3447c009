import { z } from 'zod';
import { budgetUsd } from '../money/amounts.ts';
import { sealed } from '../sealing/mark.ts';
import { PRIORITIES } from './choices.ts';
import { clientId, id, jsonObject, ok, page, slug, text, time, title } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';
import { workFields } from './tasks.ts';
import { newTriggers, trigger, webhookAddress } from './triggers.ts';
import { routineWork } from './work.ts';
import { CONCURRENCY_POLICIES } from './workflow-definition.ts';
import { newWorkflowRun, workflowRunDetail } from './workflow-runs.ts';

export const routineTitle = sealed(title, 'routine.title');
export const routineDescription = sealed(text, 'routine.description');

const fields = {
  title: routineTitle,
  slug: sealed(slug, 'routine.slug'),
  description: routineDescription,
  metadata: sealed(jsonObject, 'routine.metadata'),
  assigneeAgentId: id.nullable(),
  projectId: id.nullable(),
  priority: z.enum(PRIORITIES),
  /** Of each of its tasks. Null takes the agent's default. */
  budgetUsd: budgetUsd.nullable(),
  /** What a trigger does while the last task is unfinished. */
  concurrency: z.enum(CONCURRENCY_POLICIES),
  work: routineWork.nullable().optional(),
  workPlan: workFields.workPlan,
};

/** A task that recurs. Each run of it is a workflow run of one step. */
export const routine = z.object({
  id,
  ...fields,
  triggers: z.array(trigger),
  createdAt: time,
  updatedAt: time,
});
export type Routine = z.output<typeof routine>;

export const newRoutine = z.strictObject({
  id: clientId,
  title: fields.title,
  /** The gateway makes one from the title if it is left out. */
  slug: fields.slug.optional(),
  description: fields.description.default(''),
  metadata: fields.metadata.default({}),
  assigneeAgentId: fields.assigneeAgentId.default(null),
  projectId: fields.projectId.default(null),
  priority: fields.priority.default('medium'),
  budgetUsd: fields.budgetUsd.default(null),
  concurrency: fields.concurrency.default('coalesce'),
  work: fields.work,
  workPlan: fields.workPlan,
  triggers: newTriggers,
});

const saved = routine.extend({ webhooks: z.array(webhookAddress) });

const ONE_ROUTINE = `${COMPANY}/routines/:routineId`;

export const routineRoutes = defineRoutes({
  'routines.create': {
    ...onCompany.post(`${COMPANY}/routines`, 'operator'),
    summary: 'Create a recurring task',
    body: newRoutine,
    response: saved,
    status: 201,
  },
  'routines.list': {
    ...onCompany.get(`${COMPANY}/routines`, 'viewer'),
    summary: 'List routines, oldest first',
    query: page,
    response: z.array(routine),
  },
  'routines.get': { ...onCompany.get(ONE_ROUTINE, 'viewer'), summary: 'Read a routine', response: routine },
  'routines.update': {
    ...onCompany.patch(ONE_ROUTINE, 'operator'),
    summary:
      'Change a routine. `triggers` replaces all of them; one that stays keeps its address and secret.',
    body: z.strictObject({ ...fields, triggers: newTriggers.unwrap() }).partial(),
    response: saved,
  },
  'routines.delete': {
    ...onCompany.delete(ONE_ROUTINE, 'operator'),
    summary: 'Remove a routine and its triggers, and cancel its runs',
    response: ok,
  },
  'routines.run': {
    ...onCompany.post(`${ONE_ROUTINE}/runs`, 'operator'),
    summary: 'Run a routine now',
    body: newWorkflowRun,
    response: workflowRunDetail,
    status: 201,
  },
});
