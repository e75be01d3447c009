import { identifier } from '@company-agents/shared/contract/common';
import { type Rates, rates } from '@company-agents/shared/contract/settings';
import type { Usage } from '@company-agents/shared/money/usage';
import { z } from 'zod';

/** By `model` or `provider/model`. */
export const priceOverrides = z.record(identifier, rates);
export type PriceOverrides = z.output<typeof priceOverrides>;

/** For a model with no known price: as much as the most expensive models in common use. */
export const CAUTIOUS_RATES: Rates = { input: 15, output: 75, cacheRead: 1.5, cacheWrite: 18.75 };

/** Dollars per million tokens are micro-dollars per token. */
export function microsAt(
  { input, output, cacheRead = input, cacheWrite = input }: Rates,
  usage: Usage,
): number {
  return (
    usage.inputTokens * input +
    usage.outputTokens * output +
    usage.cacheReadTokens * cacheRead +
    usage.cacheWriteTokens * cacheWrite
  );
}
