import { z } from 'zod';
import { auditHead } from '../contract/audit.ts';
import { errorBody, id } from '../contract/common.ts';
import { change } from '../contract/machine.ts';
import { offer } from '../contract/runners.ts';
import { LIMITS } from '../limits.ts';
import type { Wire } from '../sealing/mark.ts';
import { briefComment, envelope, grant } from './grant.ts';

/** Renews all of a runner's leases. The platform answers it without waking the company's object. */
export const PING = 'ping';
export const PONG = 'pong';

export const CLOSE_CODES = {
  replaced: 4001,
  reseated: 4010,
  silent: 4002,
  badFrame: 4003,
  /** Its reason is `QUOTA_REASON`, followed by the quota's name. */
  quotaSpent: 4004,
} as const;
export const QUOTA_REASON = 'daily quota spent: ';

/** A route marked `overLink`. `run` and `agentKey` narrow it to an agent's rights, as their headers do. */
const linkCall = z.object({
  id: z.int(),
  route: z.string().max(100),
  body: z.unknown(),
  run: z.string().max(100).optional(),
  agentKey: z.string().max(100).optional(),
});
export type LinkCall = z.output<typeof linkCall>;

/**
 * On connecting, a runner sends what its outbox holds and then `hello`. So by the time the control
 * plane reconciles leases, it knows every cost and every run that ended meanwhile.
 */
export const runnerFrame = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('events'),
    // Each event is validated on its own, so that one bad event cannot jam the outbox.
    events: z.array(z.object({ seq: z.int().min(1), event: z.unknown() })).max(LIMITS.eventsPerFrame),
  }),
  z.object({ type: z.literal('hello'), offer, heldRunIds: z.array(id).max(2000) }),
  z.object({ type: z.literal('offer'), offer }),
  z.object({ type: z.literal('calls'), calls: z.array(linkCall).max(LIMITS.callsPerFrame) }),
  z.object({ type: z.literal('watch'), on: z.boolean() }),
]);
export type RunnerFrame = z.output<typeof runnerFrame>;

/** A runner ignores types that it does not know, so new ones need no new protocol version. */
export const planeFrame = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('welcome'),
    /** The control plane's `PLANE_REVISION`. */
    revision: z.int().optional(),
    /** The last outbox entry applied. */
    seq: z.int(),
    leaseTtlMs: z.int().min(1000),
    /** The held runs whose leases stand. The runner stops the rest. */
    keptRunIds: z.array(id),
    /** How long the runner may keep routine events, to send them together. It is set where rows are billed. */
    holdMs: z.int().min(0).max(LIMITS.heldEventMs).optional(),
    auditHead: auditHead.optional(),
  }),
  z.object({
    type: z.literal('ack'),
    auditHead: auditHead.optional(),
    seq: z.int(),
    refused: z.array(z.object({ seq: z.int(), code: z.string(), message: z.string() })),
  }),
  z.object({
    type: z.literal('answers'),
    auditHead: auditHead.optional(),
    answers: z.array(
      z.object({ id: z.int(), json: z.string().optional(), error: errorBody.shape.error.optional() }),
    ),
  }),
  z.object({ type: z.literal('grant'), grant }),
  z.object({ type: z.literal('revoke'), runId: id, outcome: z.enum(['kill', 'lease_expired']) }),
  z.object({ type: z.literal('envelope'), runId: id, envelope }),
  z.object({ type: z.literal('comment'), runId: id, taskId: id, comment: briefComment }),
  /** Work waits while other companies hold some of the runner's slots. */
  z.object({ type: z.literal('slot_wanted') }),
  /** The company key was rotated, or needs to be. */
  z.object({ type: z.literal('keys') }),
  /** Workflow steps wait for a machine to prepare them. */
  z.object({ type: z.literal('steps_due') }),
  /** The workflow run that this workspace belongs to is over. */
  z.object({ type: z.literal('workspace_done'), workspaceId: id }),
  /** A task on a repository has ended, so its snapshots can go. */
  z.object({ type: z.literal('work_ended'), taskId: id }),
  /** There are pull requests or issues to follow. */
  z.object({ type: z.literal('forge_due') }),
  /** The key epoch that webhook bodies are being sealed to. */
  z.object({ type: z.literal('delivery_key'), epoch: z.int() }),
  /** An agent's interval heartbeat is due: the runner answers with `heartbeats.start`. */
  z.object({ type: z.literal('heartbeat'), agentId: id }),
  /** An empty list confirms a `watch`. */
  z.object({ type: z.literal('changes'), changes: z.array(change) }),
]);
export type PlaneFrame = Wire<typeof planeFrame>;
