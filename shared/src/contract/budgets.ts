import { z } from 'zod';
import { budgetTokens, budgetUsd } from '../money/amounts.ts';
import { CAP_SCOPES, WINDOWS } from './choices.ts';
import { id, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';

export type CapScope = (typeof CAP_SCOPES)[number];

export type Window = (typeof WINDOWS)[number];

export const capKey = z.object({ scope: z.enum(CAP_SCOPES), scopeId: id, window: z.enum(WINDOWS) });
export type CapKey = z.output<typeof capKey>;

const standing = z.object({
  /** Includes this window's top-ups. Null when this unit is not capped. */
  cap: z.number().nullable(),
  spent: z.number(),
  /** Held for running work. */
  reserved: z.number(),
  remaining: z.number().nullable(),
});

export const budget = z.object({
  ...capKey.shape,
  usd: standing,
  tokens: standing,
  exhausted: z.boolean(),
  /** What the window will have cost at its end, at the rate so far. */
  forecastUsd: z.number().nullable(),
  resetsAt: time.nullable(),
});
export type Budget = z.output<typeof budget>;

export const budgetRoutes = defineRoutes({
  'budgets.list': {
    ...onCompany.get(`${COMPANY}/budgets`, 'viewer'),
    summary: 'Every cap, with what is spent and reserved in its current window',
    agents: true,
    response: z.array(budget),
  },
  'budgets.set': {
    ...onCompany.put(`${COMPANY}/budgets`, 'operator'),
    summary: 'Set a cap. A unit left out stays as it is; null lifts it.',
    agents: true,
    body: z.strictObject({
      ...capKey.shape,
      window: capKey.shape.window.default('month'),
      usd: budgetUsd.nullable().optional(),
      tokens: budgetTokens.nullable().optional(),
    }),
    response: budget,
  },
});
