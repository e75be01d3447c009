import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { costUsd, tokenCount, usage, usdToMicros } from '../money/amounts.ts';
import { DIMENSIONS } from './choices.ts';
import { clientId, id, identifier, page, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';

/** One thing paid for, as the ledger books it. */
export const charge = z.object({
  kind: z.enum(['model', 'tool', 'service', 'extra']),
  /** The model, tool or service. */
  name: identifier.nullable(),
  micros: z.int().min(0).max(usdToMicros(LIMITS.costUsd)),
  usage,
  /** The amount is a cautious guess: the model has no known price, or the call's usage never arrived. */
  estimated: z.boolean().default(false),
});
export type Charge = z.output<typeof charge>;

export const costEvent = z.object({
  id,
  agentId: id,
  taskId: id.nullable(),
  runId: id.nullable(),
  projectId: id.nullable(),
  kind: charge.shape.kind,
  provider: z.string().nullable(),
  model: z.string().nullable(),
  ...usage.shape,
  costUsd: z.number(),
  costCents: z.int(),
  estimated: z.boolean(),
  occurredAt: time,
  bookedAt: time,
});

export const newCostEvent = z.strictObject({
  id: clientId,
  /** A repeat with the same key answers with the first event and books nothing. */
  idempotencyKey: z.string().min(1).max(200).optional(),
  agentId: id,
  /** The task. `taskId` means the same. */
  issueId: id.nullish(),
  taskId: id.nullish(),
  projectId: id.nullish(),
  provider: identifier.optional(),
  model: identifier.optional(),
  ...usage.shape,
  cachedInputTokens: tokenCount.optional(),
  costCents: z
    .number()
    .min(0, 'a cost cannot be negative')
    .max(LIMITS.costUsd * 100, `one cost cannot exceed $${LIMITS.costUsd}; check the unit`)
    .optional(),
  costUsd: costUsd.optional(),
  occurredAt: time.optional(),
});

export type Dimension = (typeof DIMENSIONS)[number];

const costRow = z.object({
  /** An id, a model or a day. Null gathers the cost that has none. */
  key: z.string().nullable(),
  spentUsd: z.number(),
  /** The part of `spentUsd` that is a cautious guess. */
  estimatedUsd: z.number(),
  reservedUsd: z.number(),
  /** Under its tightest cap; null with none. */
  remainingUsd: z.number().nullable(),
  usage,
});

export const costReport = z.object({
  by: z.enum(DIMENSIONS),
  from: z.iso.date().nullable(),
  to: z.iso.date().nullable(),
  totalUsd: z.number(),
  ...costRow.omit({ key: true, spentUsd: true }).shape,
  /** This calendar month so far, and at its end if the rate holds. */
  monthUsd: z.number(),
  forecastUsd: z.number(),
  rows: z.array(costRow),
  /** There were more rows than `limit`. The totals still cover them all. */
  truncated: z.boolean(),
});
export type CostReport = z.output<typeof costReport>;

export const costRoutes = defineRoutes({
  'costs.record': {
    ...onCompany.post(`${COMPANY}/cost-events`, 'operator'),
    summary: 'Book a cost that no adapter metered',
    agents: true,
    overLink: true,
    body: newCostEvent,
    response: costEvent,
    status: 201,
  },
  'costs.list': {
    ...onCompany.get(`${COMPANY}/cost-events`, 'viewer'),
    summary: 'The ledger, newest first',
    query: page.extend({ taskId: id.optional() }),
    response: z.array(costEvent),
  },
  'costs.report': {
    ...onCompany.get(`${COMPANY}/costs`, 'viewer'),
    summary: "Cost by one dimension, between two days in the company's time zone",
    query: z.strictObject({
      by: z.enum(DIMENSIONS).default('agent'),
      from: z.iso.date().optional(),
      to: z.iso.date().optional(),
      limit: z.coerce.number().int().min(1).max(10_000).default(500),
    }),
    response: costReport,
  },
});
