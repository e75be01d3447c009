import { z } from 'zod';
import { approvalPayload } from '../contract/approvals.ts';
import { commentBody } from '../contract/comments.ts';
import { id, identifier } from '../contract/common.ts';
import { charge } from '../contract/costs.ts';
import { callNeeds, meteringReason } from '../contract/metering.ts';
import { outcome, sealedCostNote, sealedProgress } from '../contract/runs.ts';
import { taskDescription, taskError, taskOutput, taskTitle } from '../contract/tasks.ts';
import { DECLINES, LATER_STAGES, pullRequest, taskWork, taskWorkState } from '../contract/work.ts';
import { stepCheckpoint } from '../contract/workflow-runs.ts';

const lease = z.object({ runId: id, taskId: id, fencingToken: z.int(), at: z.int().min(0).max(8e15) });

/** Where a task goes after a run. The machine that read the sealed settings says so, and seals what a review needs. */
const nextStage = z.object({
  stage: z.enum(LATER_STAGES),
  reviewTask: z.object({ id, title: taskTitle, description: taskDescription, work: taskWork }).optional(),
  reviewApproval: z.object({ id, payload: approvalPayload }).optional(),
  /** Whether landing follows an approval. If not, the task is then done. */
  lands: z.boolean().optional(),
});
export type NextStage = z.output<typeof nextStage>;

/** What a runner reports about a run, through its outbox. */
export const runEvent = z.discriminatedUnion('type', [
  lease.extend({ type: z.literal('progress'), id, progress: sealedProgress }),
  lease.extend({ type: z.literal('cost_note'), id, costNote: sealedCostNote }),
  lease.extend({
    type: z.literal('comment'),
    id,
    body: commentBody,
    /** It calls the board, as `@board` does. */
    forPeople: z.boolean().optional(),
    /** The machine says it, and not the agent. */
    byRunner: z.boolean().optional(),
  }),
  lease.extend({ type: z.literal('cost'), id, charge }),
  lease.extend({ type: z.literal('metering'), reason: meteringReason }),
  lease.extend({ type: z.literal('tool_call'), tool: identifier, ok: z.boolean() }),
  lease.extend({
    type: z.literal('ended'),
    outcome,
    output: taskOutput.optional(),
    error: taskError.optional(),
    checkpoint: stepCheckpoint.optional(),
    /** Set when the meter stopped it with some of its envelope unspent. */
    needs: callNeeds.optional(),
    workState: taskWorkState.optional(),
    next: nextStage.optional(),
    /** With `released`: this machine cannot do the task, and another may. */
    declined: z.enum(DECLINES).optional(),
    /** Its files are on the remote, so the next run need not be on this machine. */
    portable: z.boolean().optional(),
    /** With `rework`: the base moved, which is no fault of the author's and uses no round. */
    baseMoved: z.boolean().optional(),
    /** With `completed`: how the task's pull request stands. */
    pullRequest: pullRequest.shape.state.optional(),
    /** A review's verdict. */
    approved: z.boolean().optional(),
    /** The newest comment that came during the run and that the agent was shown. */
    lastSeenCommentId: id.optional(),
  }),
]);
export type RunEvent = z.output<typeof runEvent>;

type Without<Event, Keys extends PropertyKey> = Event extends unknown ? Omit<Event, Keys> : never;

/** An event as a run states it; the lease is added on its way out. */
export type RunReport = Without<RunEvent, keyof z.output<typeof lease>>;

const ROUTINE: unknown[] = ['cost', 'tool_call', 'progress', 'cost_note', 'metering'];

/** Whether an event only adds to a run's record, so that it can wait to be sent and stored with others. */
export const isRoutineEvent = (event: unknown): boolean =>
  ROUTINE.includes((event as { type?: unknown } | null)?.type);
