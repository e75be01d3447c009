import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { ofKind } from '../value-kinds.ts';
import { formatUsd } from './dollars.ts';

const MICROS_PER_USD = 1_000_000;
const MICROS_PER_CENT = 10_000;

export const usdToMicros = (usd: number): number => Math.round(usd * MICROS_PER_USD);
export const microsToUsd = (micros: number): number => micros / MICROS_PER_USD;
export const centsToMicros = (cents: number): number => Math.round(cents * MICROS_PER_CENT);
export const microsToCents = (micros: number): number => Math.round(micros / MICROS_PER_CENT);

export const budgetUsd = ofKind('usd', z.number()).min(0).max(LIMITS.budgetUsd);
export const budgetTokens = z.int().min(0);
export const costUsd = ofKind('usd', z.number())
  .min(0, 'a cost cannot be negative')
  .max(LIMITS.costUsd, `one cost cannot exceed $${LIMITS.costUsd}; check the unit`);

export const formatMicros = (micros: number): string => formatUsd(microsToUsd(micros));

export const tokenCount = z
  .int()
  .min(0, 'a token count cannot be negative')
  .max(LIMITS.costTokens, `one cost cannot exceed ${LIMITS.costTokens} tokens`);

/** The four kinds of token never overlap: `inputTokens` is fresh input only. */
export const usage = z.object({
  inputTokens: tokenCount.default(0),
  cacheReadTokens: tokenCount.default(0),
  cacheWriteTokens: tokenCount.default(0),
  outputTokens: tokenCount.default(0),
});
