import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { author, clientId, id, page, reason, text, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';
import { taskError, taskOutput } from './tasks.ts';
import { inputFiles, inputValue } from './workflow-definition.ts';
import { ONE_WORKFLOW, stepId, workflowName } from './workflows.ts';

/** `waiting` (for a person at a gate) and `blocked` (as its task is) are worked out when a run is read. */
export const WORKFLOW_RUN_STATUSES = [
  'queued',
  'running',
  'waiting',
  'blocked',
  'done',
  'failed',
  'cancelled',
  'skipped',
  'coalesced',
] as const;
export type WorkflowRunStatus = (typeof WORKFLOW_RUN_STATUSES)[number];

export const isOver = (status: WorkflowRunStatus): boolean =>
  !['queued', 'running', 'waiting', 'blocked'].includes(status);

/** A `due` step waits for a machine to weigh its condition and render its text. */
export const STEP_STATUSES = [
  'pending',
  'due',
  'running',
  'waiting',
  'done',
  'skipped',
  'failed',
  'cancelled',
] as const;
export type StepStatus = (typeof STEP_STATUSES)[number];

export const RUN_SOURCES = ['manual', 'api', 'schedule', 'webhook'] as const;

/** What a finished step leaves for those after it, beside its output. */
export const stepCheckpoint = sealed(
  z.object({
    summary: text.nullable(),
    /** The workspace's commit once the step's work was in it. */
    commit: z.string().nullable(),
    changedFiles: z.array(z.string()),
    /** The branch that it was pushed to. */
    branch: z.string().nullable(),
  }),
  'task.checkpoint',
);
export type StepCheckpoint = z.output<typeof stepCheckpoint>;

export const runRequest = {
  inputs: sealed(z.record(z.string(), inputValue), 'workflowRun.inputs'),
  /** What `trigger.body` stands for in a run that no webhook started. */
  payload: sealed(z.unknown(), 'workflowRun.payload'),
  files: sealed(inputFiles, 'workflowRun.files'),
};

const step = z.object({
  /** Null in a routine's run, which has one step. */
  stepId: stepId.nullable(),
  index: z.int(),
  kind: z.enum(['agent', 'gate']),
  agentId: id.nullable(),
  needs: z.array(z.int()),
  status: z.enum(STEP_STATUSES),
  statusReason: reason.nullable(),
  taskId: id.nullable(),
  approvalId: id.nullable(),
  startedAt: time.nullable(),
  finishedAt: time.nullable(),
});

/** One run of a workflow or of a routine. */
export const workflowRun = z.object({
  id,
  workflowId: id.nullable(),
  workflowName: workflowName.nullable(),
  routineId: id.nullable(),
  versionId: id.nullable(),
  version: z.int().nullable(),
  status: z.enum(WORKFLOW_RUN_STATUSES),
  statusReason: reason.nullable(),
  source: z.enum(RUN_SOURCES),
  triggerId: id.nullable(),
  /** For a schedule, the time it was due. */
  firedAt: time,
  coalescedIntoRunId: id.nullable(),
  /** The machine that has its workspace. */
  runnerId: id.nullable(),
  workspaceId: id,
  keep: z.boolean(),
  costUsd: z.number(),
  steps: z.array(step),
  createdBy: author,
  createdAt: time,
  finishedAt: time.nullable(),
});
export type WorkflowRun = z.output<typeof workflowRun>;

export const workflowRunDetail = workflowRun.extend({
  inputs: runRequest.inputs.nullable(),
  steps: z.array(
    step.extend({
      output: taskOutput.nullable(),
      checkpoint: stepCheckpoint.nullable(),
      /** It has an id of its own, since a step can fail before it has a task. */
      failure: z.object({ id, error: taskError }).nullable(),
    }),
  ),
});
export type WorkflowRunDetail = z.output<typeof workflowRunDetail>;

export const newWorkflowRun = z.strictObject({
  id: clientId,
  inputs: runRequest.inputs.default({}),
  payload: runRequest.payload.optional(),
  files: runRequest.files.default([]),
  keep: z.boolean().default(false),
  source: z.enum(['manual', 'api']).default('api'),
});

const ONE_WORKFLOW_RUN = `${COMPANY}/workflow-runs/:workflowRunId`;
const acts = {
  method: 'POST',
  servedBy: 'company',
  access: 'operator',
  response: workflowRunDetail,
} as const;

export const workflowRunRoutes = defineRoutes({
  'workflowRuns.create': {
    ...acts,
    path: `${ONE_WORKFLOW}/runs`,
    summary: 'Run a workflow. Sending the same `id` again starts nothing more.',
    body: newWorkflowRun,
    status: 201,
  },
  'workflowRuns.list': {
    ...onCompany.get(`${COMPANY}/workflow-runs`, 'viewer'),
    summary:
      'List the runs of workflows and routines, newest first. `running` takes in `waiting` and `blocked`.',
    query: page.extend({
      workflowId: id.optional(),
      routineId: id.optional(),
      status: z.enum(WORKFLOW_RUN_STATUSES).exclude(['waiting', 'blocked']).optional(),
    }),
    response: z.array(workflowRun),
  },
  'workflowRuns.get': {
    ...onCompany.get(ONE_WORKFLOW_RUN, 'viewer'),
    summary: "Read a run with its steps' outputs, by id or the start of its id",
    response: workflowRunDetail,
  },
  'workflowRuns.delivery': {
    ...onCompany.get(`${ONE_WORKFLOW_RUN}/delivery`, 'viewer'),
    summary: 'The webhook body that started a run: opened at the gateway, sealed at the control plane',
    response: z.object({ workflowRunId: id, body: z.unknown() }),
  },
  'workflowRuns.cancel': {
    ...acts,
    path: `${ONE_WORKFLOW_RUN}/cancel`,
    summary: 'Cancel a run and stop its agents',
  },
  'workflowRuns.retry': {
    ...acts,
    path: `${ONE_WORKFLOW_RUN}/retry`,
    summary:
      'Go on from the step that failed, or from the step at index `from`. `fresh` gives up the workspace, so that any machine can take the run.',
    body: z.strictObject({ from: z.int().min(0).optional(), fresh: z.boolean().default(false) }),
  },
});
