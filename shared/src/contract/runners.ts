import { onDirectory } from '@company-agents/shared/contract/route';
import { z } from 'zod';
import { acceptance } from './acceptance.ts';
import { abilities, rest } from './adapters.ts';
import { id, identifier, name, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';

const labels = z.array(identifier).max(50);

/** Which machines may run something: those with all of `labels`, and only `runnerId` if it is set. */
export const placement = z.strictObject({
  labels: labels.default([]),
  runnerId: id.nullable().default(null),
});
export type Placement = z.output<typeof placement>;

export const hasLabel = (machine: { labels: string[] }, label: string): boolean =>
  machine.labels.some((each) => each.toLowerCase() === label.toLowerCase());

/** Tells one sealed policy from another: the end of its authentication tag. */
export const policyMark = (sealedPolicy: string): string => sealedPolicy.slice(-16);

/** What a machine can take on for one company. */
export const offer = z.object({
  name,
  version: z.string().max(40),
  adapters: z.array(identifier).max(200),
  abilities: z.record(identifier, abilities).default({}),
  /** Providers that it takes no work for. It sends a new offer when a rest is over. */
  resting: z.array(rest).max(200).default([]),
  labels,
  /** The agents whose own command its owner has approved. */
  trustedAgentIds: z.array(id).max(5000).default([]),
  /** What it lacks for an agent, for as long as that agent's policy stays the same. */
  lacks: z
    .array(
      z.object({
        agentId: id,
        policyMark: z.string().max(16),
        kind: z.enum(['service', 'integration']),
        name: identifier,
      }),
    )
    .max(1000)
    .default([]),
  /** How many of this company's runs it will hold at once. */
  slots: z.int().min(0).max(1000),
  /** How many more it would hold, but for its other companies. */
  slotsElsewhere: z.int().min(0).default(0),
  /** It gives a task's attachments to its agent, which a machine of 0.1.0 does not. */
  takesAttachments: z.boolean().default(false),
  accepts: acceptance.prefault({}),
  /** It is finishing its runs, and will then stop. */
  draining: z.boolean().default(false),
  /** Set by a machine that can work on repositories. It changes when its owner changes what it may do there. */
  workRevision: z.int().nullable().default(null),
  /** Set by a machine that can poll a forge: how its tokens fared when it last did. */
  forge: z.enum(['idle', 'ok', 'lacking', 'refused']).nullable().default(null),
});
export type Offer = z.output<typeof offer>;

export const runner = z.object({
  id,
  ...offer.shape,
  online: z.boolean(),
  activeRuns: z.int(),
  lastSeenAt: time,
});
export type Runner = z.output<typeof runner>;

export const runnerRoutes = defineRoutes({
  'runners.list': {
    ...onCompany.get(`${COMPANY}/runners`, 'viewer'),
    summary: 'The machines that have connected',
    response: z.array(runner),
  },
  'runners.link': {
    ...onDirectory.get(`${COMPANY}/link`, 'viewer'),
    summary: "Upgrade to a runner's WebSocket",
    direct: true,
    /** `process` is random, and the same for every connection that one process makes. */
    query: z.object({ process: id.optional() }),
    response: z.never(),
  },
});
