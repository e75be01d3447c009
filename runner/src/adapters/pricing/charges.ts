import { identifier } from '@company-agents/shared/contract/common';
import { type Charge, charge } from '@company-agents/shared/contract/costs';
import { costUsd, tokenCount, usage, usdToMicros } from '@company-agents/shared/money/amounts';
import { NO_USAGE, totalTokens, usageOf } from '@company-agents/shared/money/usage';
import { parse } from '@company-agents/shared/parse';
import { z } from 'zod';
import type { PriceOverrides } from '../../config/prices.ts';
import { resolveFamily } from './models.ts';
import { microsFor, promptTokens, tariffOf } from './rates.ts';

/** What an agent spent since its last report. */
export const reportedCost = z.object({
  model: z.string().max(200).optional(),
  provider: z.string().max(200).optional(),
  ...usage.shape,
  /** Tokens of no stated kind. They count as input. */
  tokens: tokenCount.default(0),
  /** The part of `cacheWriteTokens` cached for an hour, which costs more. */
  cacheWrite1hTokens: tokenCount.default(0),
  webSearches: z.int().min(0).max(100_000).default(0),
  /** The tokens are the sum of several model calls. */
  summed: z.boolean().default(false),
  /** The price, where the agent knows it. Tokens beside it are recorded but not priced again. */
  usd: costUsd.optional(),
  extras: z
    .array(z.object({ label: z.string().optional(), usd: costUsd }))
    .max(100)
    .default([]),
  notes: z.string().optional(),
});
type CheckedCost = z.output<typeof reportedCost>;

/** These fields are ignored. The rest is still booked, since rejecting it all would make the call free. */
export const unknownFieldsOf = (reported: object): string[] =>
  Object.keys(reported).filter((name) => !Object.hasOwn(reportedCost.shape, name));

const costSummary = z.object({ totalUsd: costUsd, notes: z.string().optional() });

/** A summary of what was booked already: it has a total, and no field that could itself be booked. */
export const isTotalOnly = (reported: unknown): boolean =>
  costSummary.safeParse(reported).success &&
  Object.keys(reported as object).every(
    (name) => name === 'notes' || !Object.hasOwn(reportedCost.shape, name),
  );

export interface Pricing {
  overrides: PriceOverrides;
  /** `provider/model`: whose table to look in, and the model to assume when a cost names none. */
  costModel: string | undefined;
  /** The runtime reports only a total of all its calls. */
  summed?: boolean;
}

/** Turns a reported cost into ledger charges, or rejects all of it and names the invalid field. */
export function chargesFor(reported: unknown, pricing: Pricing): Charge[] {
  const cost = parse(reportedCost, reported, 'cost');
  const extras = cost.extras.map(({ usd }) => ({
    kind: 'extra',
    name: null,
    micros: usdToMicros(usd),
    usage: NO_USAGE,
  }));
  return [modelCharge({ ...cost, inputTokens: cost.inputTokens + cost.tokens }, pricing), ...extras]
    .filter(({ micros, usage }) => micros > 0 || totalTokens(usage) > 0)
    .map((each) => parse(charge, each, 'cost'));
}

function modelCharge(cost: CheckedCost, { overrides, costModel, summed }: Pricing) {
  const hasOwnPrice = [costModel, splitModel(costModel).model].some(
    (key) => key && Object.hasOwn(overrides, key),
  );
  const assumed = splitModel(hasOwnPrice ? costModel : resolveFamily(costModel));
  const named = cost.model ? splitModel(cost.model) : assumed;
  const provider = cost.provider ?? named.provider ?? assumed.provider;
  const { model } = named;
  const counts = usageOf(cost);
  const base = { kind: 'model', name: identifier.safeParse(model).data ?? null, usage: counts };
  if (cost.usd !== undefined) return { ...base, micros: usdToMicros(cost.usd) };

  const tariff = tariffOf(model, provider, overrides);
  // The long-context rate is for one long request. A sum of many calls says nothing of their lengths.
  const prompt = promptTokens(counts);
  const isSum = summed || cost.summed || prompt > (tariff.contextWindow ?? prompt);
  const micros = microsFor(tariff, cost, isSum ? 0 : prompt);
  return { ...base, micros: tariff.known ? Math.round(micros) : Math.ceil(micros), estimated: !tariff.known };
}

function splitModel(name: string | undefined): { provider?: string; model?: string } {
  const slash = name?.indexOf('/') ?? -1;
  return slash === -1 ? { model: name } : { provider: name?.slice(0, slash), model: name?.slice(slash + 1) };
}
