import { z } from 'zod';
import { approvalDecision, approvalPayload } from './approvals.ts';
import { id, ok, time } from './common.ts';
import { COMPANY, defineRoutes } from './route.ts';
import { routineDescription, routineTitle } from './routines.ts';
import { taskDescription, taskError, taskOutput, taskTitle, workFields } from './tasks.ts';
import { routineWork } from './work.ts';
import { RUN_SOURCES, runRequest, STEP_STATUSES, stepCheckpoint } from './workflow-runs.ts';
import { versionDefinition, versionFiles } from './workflows.ts';

const place = { id, index: z.int(), attempt: z.int() };

/** All that a step is made from. The control plane can read none of it, so a runner puts it together. */
export const stepBrief = z.object({
  ...place,
  workflowRunId: id,
  workspaceId: id,
  version: z.object({ id, definition: versionDefinition, files: versionFiles }).nullable(),
  routine: z
    .object({
      id,
      title: routineTitle,
      description: routineDescription,
      work: routineWork.nullable().optional(),
    })
    .nullable(),
  request: z
    .object({ inputs: runRequest.inputs, payload: runRequest.payload.nullable(), files: runRequest.files })
    .nullable(),
  trigger: z.object({
    source: z.enum(RUN_SOURCES),
    firedAt: time,
    event: z.string().nullable(),
    /** A webhook's body, sealed to the company's public key. */
    sealedBody: z.string().nullable(),
  }),
  earlier: z.array(
    z.object({
      ...place,
      status: z.enum(STEP_STATUSES),
      output: taskOutput.nullable(),
      checkpoint: stepCheckpoint.nullable(),
      decision: approvalDecision.nullable(),
    }),
  ),
});
export type StepBrief = z.output<typeof stepBrief>;

/** What a runner makes of a due step. */
export const preparedStep = z.discriminatedUnion('verdict', [
  z.strictObject({
    verdict: z.literal('task'),
    id,
    title: taskTitle,
    description: taskDescription,
    work: workFields.work,
  }),
  z.strictObject({ verdict: z.literal('gate'), id, payload: approvalPayload }),
  z.strictObject({ verdict: z.literal('skip'), id }),
  z.strictObject({ verdict: z.literal('fail'), id, error: taskError }),
]);
export type PreparedStep = z.output<typeof preparedStep>;

const ofRunners = {
  path: `${COMPANY}/due-steps`,
  servedBy: 'company',
  access: 'operator',
  direct: true,
} as const;

export const stepRoutes = defineRoutes({
  'steps.due': {
    ...ofRunners,
    method: 'GET',
    summary: 'The oldest few steps that wait for a runner to prepare them',

    response: z.array(stepBrief),
  },
  'steps.prepare': {
    ...ofRunners,
    method: 'POST',
    summary: "Turn a due step into a task or a gate, or pass over it. The first runner's answer stands.",
    body: preparedStep,
    response: ok,
  },
});
