import { z } from 'zod';
import { commentBody } from '../contract/comments.ts';
import { id, identifier } from '../contract/common.ts';
import { charge } from '../contract/costs.ts';
import { callNeeds, meteringReason } from '../contract/metering.ts';
import { outcome, sealedCostNote, sealedProgress } from '../contract/runs.ts';
import { taskError, taskOutput } from '../contract/tasks.ts';
import { stepCheckpoint } from '../contract/workflow-runs.ts';

const lease = z.object({ runId: id, taskId: id, fencingToken: z.int(), at: z.int().min(0).max(8e15) });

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
    /** The newest comment that came during the run and that the agent was shown. */
    lastSeenCommentId: id.optional(),
  }),
]);
export type RunEvent = z.output<typeof runEvent>;

type Without<Event, Keys extends PropertyKey> = Event extends unknown ? Omit<Event, Keys> : never;

/** An event as a run states it; the lease is added on its way out. */
export type RunReport = Without<RunEvent, keyof z.output<typeof lease>>;
