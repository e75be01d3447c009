import { identifier } from '@company-agents/shared/contract/common';
import { type Rates, rates } from '@company-agents/shared/contract/settings';
import { z } from 'zod';

/** By `model` or `provider/model`. */
export const priceOverrides = z.record(identifier, rates);
export type PriceOverrides = z.output<typeof priceOverrides>;

/** For a model with no known price: as much as the most expensive models in common use. */
export const CAUTIOUS_RATES: Rates = { input: 15, output: 75, cacheRead: 1.5, cacheWrite: 18.75 };
