import { z } from 'zod';
import { WORKFLOW_LIMITS } from '../workflow-limits.ts';
import { id, identifier, page, time } from './common.ts';
import { timezone } from './companies.ts';
import { COMPANY, defineRoutes, onCompany, onDirectory } from './route.ts';

export const SIGNING_SCHEMES = ['github', 'standard', 'stripe', 'slack', 'bearer'] as const;
export type Signing = (typeof SIGNING_SCHEMES)[number];

/** What becomes of the times that passed while the control plane was off. */
export const CATCH_UP_POLICIES = ['latest', 'all', 'skip'] as const;

export const scheduleSettings = z.strictObject({
  kind: z.literal('schedule'),
  cronExpression: z.string().trim().min(1).max(200),
  /** Null takes the company's. */
  timezone: timezone.nullable().default(null),
  catchUp: z.enum(CATCH_UP_POLICIES).default('latest'),
  startsAt: time.nullable().default(null),
  endsAt: time.nullable().default(null),
  /** It stops after firing this many times. */
  maxRuns: z.int().min(1).nullable().default(null),
});
export type ScheduleSettings = z.output<typeof scheduleSettings>;

const scalar = z.union([z.string().max(200), z.number(), z.boolean(), z.null()]);

/** The edge applies these before it seals a body, so they are in clear. */
export const webhookSettings = z.strictObject({
  kind: z.literal('webhook'),
  signing: z.enum(SIGNING_SCHEMES),
  events: z.array(identifier).max(50).default([]),
  /** Paths in the body, each with the value, or one of the values, that it must have. */
  filter: z.record(identifier, z.union([scalar, z.array(scalar).max(50)])).default({}),
  replayWindowSec: z.int().min(1).max(86_400).default(300),
  ratePerMinute: z.int().min(1).max(60_000).default(WORKFLOW_LIMITS.deliveriesPerMinute),
});
export type WebhookSettings = z.output<typeof webhookSettings>;

const identity = {
  /** Tells one of a workflow's triggers from the others, so that it keeps its address when applied again. */
  key: identifier.optional(),
  /** Left out, a new trigger is on and an existing one stays as it is. */
  enabled: z.boolean().optional(),
};

export const newTrigger = z.discriminatedUnion('kind', [
  scheduleSettings.extend(identity),
  webhookSettings.extend(identity),
]);
export type NewTrigger = z.output<typeof newTrigger>;
export const newTriggers = z.array(newTrigger).max(WORKFLOW_LIMITS.triggers).default([]);

const standing = {
  id,
  workflowId: id.nullable(),
  routineId: id.nullable(),
  enabled: z.boolean(),
  firedCount: z.int(),
  lastFiredAt: time.nullable(),
  createdAt: time,
};

/** The control plane gives the path. The gateway makes it a whole address. */
const url = z.string();

export const trigger = z.discriminatedUnion('kind', [
  z.object({ ...standing, ...scheduleSettings.shape, nextRunAt: time.nullable() }),
  z.object({ ...standing, ...webhookSettings.shape, url }),
]);
export type Trigger = z.output<typeof trigger>;

/** `secret` is given once, when it is made. */
export const webhookAddress = z.object({
  triggerId: id,
  signing: z.enum(SIGNING_SCHEMES),
  url,
  secret: z.string().optional(),
});
export type WebhookAddress = z.output<typeof webhookAddress>;

export const DELIVERY_STATUSES = ['accepted', 'duplicate', 'filtered', 'ping', 'rejected'] as const;

export const delivery = z.object({
  id,
  triggerId: id,
  status: z.enum(DELIVERY_STATUSES),
  /** Why it started nothing. */
  reason: z.string().nullable(),
  /** The sender's own id for it. */
  externalId: z.string().nullable(),
  event: z.string().nullable(),
  bytes: z.int(),
  workflowRunId: id.nullable(),
  createdAt: time,
});
export type Delivery = z.output<typeof delivery>;

export const HOOK_PATH = '/hooks/:companyId/:triggerId';
const ONE_TRIGGER = `${COMPANY}/triggers/:triggerId`;

export const triggerRoutes = defineRoutes({
  'triggers.list': {
    ...onCompany.get(`${COMPANY}/triggers`, 'viewer'),
    summary: 'List schedules and webhooks, oldest first',
    query: page.extend({ workflowId: id.optional(), routineId: id.optional() }),
    response: z.array(trigger),
  },
  'triggers.update': {
    ...onCompany.patch(ONE_TRIGGER, 'operator'),
    summary: 'Turn a trigger on or off. A schedule does not catch up on the time it was off.',
    body: z.strictObject({ enabled: z.boolean() }),
    response: trigger,
  },
  'triggers.rotateSecret': {
    ...onCompany.post(`${ONE_TRIGGER}/rotate-secret`, 'operator'),
    summary: "Give a webhook a new secret: a random one, or the sender's. The old one works for `graceSec`.",
    body: z.strictObject({
      secret: z
        .string()
        .regex(/^[!-~]{16,200}$/, 'must be 16 to 200 characters, with no spaces')
        .optional(),
      graceSec: z.int().min(0).max(604_800).default(86_400),
    }),
    response: webhookAddress,
  },
  'deliveries.receive': {
    ...onDirectory.post(HOOK_PATH, 'signature'),
    summary:
      "Take a webhook delivery, signed by the trigger's scheme. It is sealed and on disk before the 202.",
    direct: true,
    response: z.object({ id, status: z.enum(DELIVERY_STATUSES), workflowRunId: id.optional() }),
    status: 202,
  },
  'deliveries.list': {
    ...onCompany.get(`${COMPANY}/deliveries`, 'viewer'),
    summary: 'The log of webhook deliveries, newest first',
    query: page.extend({ triggerId: id.optional(), status: z.enum(DELIVERY_STATUSES).optional() }),
    response: z.array(delivery),
  },
  'deliveries.publishKey': {
    ...onCompany.put(`${COMPANY}/delivery-key`, 'operator'),
    summary: 'Publish the public key that webhook bodies are sealed to. The highest epoch stands.',
    direct: true,
    body: z.strictObject({ epoch: z.int().min(1), publicKey: z.base64url().length(43) }),
    response: z.object({ epoch: z.int() }),
  },
});
