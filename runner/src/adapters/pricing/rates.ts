import type { Rates } from '@company-agents/shared/contract/settings';
import { findName } from '@company-agents/shared/input/names';
import type { Usage } from '@company-agents/shared/money/usage';
import { calcPrice } from '@pydantic/genai-prices';
import { CAUTIOUS_RATES, type PriceOverrides } from '../../config/prices.ts';

/** Dollars per million tokens, or per thousand searches. A tier applies to the whole of a longer request. */
type Price = number | { base: number; tiers: { start: number; price: number }[] };
type Prices = Partial<Record<string, Price>>;

/** What one model costs. */
export interface Tariff {
  prices: Prices;
  /** False for a model with no known price, which gets the cautious rates. */
  known: boolean;
  contextWindow?: number;
}

/** All that a call is billed for. */
export interface Billed extends Usage {
  /** The part of `cacheWriteTokens` that is cached for an hour. */
  cacheWrite1hTokens?: number;
  webSearches?: number;
}

/** What Anthropic and OpenAI charge, for a model whose own search price is not known. */
const SEARCHES_PER_THOUSAND = 10;

const above272k = (base: number, price: number): Price => ({ base, tiers: [{ start: 272_000, price }] });

/** Models that a runtime uses by default and the table lacks, from their vendor's price list. */
const NEWER_MODELS: [RegExp, Prices][] = [
  [
    /^gpt-6\.3-astra(-\d{4}-\d\d-\d\d)?$/,
    {
      input_mtok: above272k(8, 16),
      cache_read_mtok: above272k(0.4, 0.8),
      cache_write_mtok: above272k(10, 20),
      output_mtok: above272k(40, 60),
    },
  ],
];

/** The owner's override, or else the list price, or else the cautious rates. `model` may be `vendor/model`. */
export function tariffOf(
  model: string | undefined,
  provider: string | undefined,
  overrides: PriceOverrides,
): Tariff {
  const bare = model?.slice(model.lastIndexOf('/') + 1);
  const [key] = [`${provider}/${model}`, model, bare].flatMap(
    (name) => (name && findName(name, Object.keys(overrides))) || [],
  );
  const override = key && overrides[key];
  if (override) return flat(override, true);
  return (model && listed(model, provider)) || (bare && listed(bare)) || flat(CAUTIOUS_RATES, false);
}

function flat({ input, output, cacheRead, cacheWrite }: Rates, known: boolean): Tariff {
  const cache = { cache_read_mtok: cacheRead, cache_write_mtok: cacheWrite };
  return { prices: { input_mtok: input, output_mtok: output, ...cache }, known };
}

function listed(model: string, providerId?: string): Tariff | undefined {
  // Claude Code marks a long context window with a suffix such as `[1m]`.
  const id = model.replace(/\[\w+\]$/, '');
  const found = calcPrice({}, id, { providerId });
  if (found) return { prices: found.model_price, known: true, contextWindow: found.model.context_window };
  const prices = NEWER_MODELS.find(([name]) => name.test(id))?.[1];
  return prices && { prices, known: true };
}

export const promptTokens = (usage: Usage): number =>
  usage.inputTokens + usage.cacheReadTokens + usage.cacheWriteTokens;

/** Micro-dollars for each token or search, in a request whose prompt has this many tokens. */
export function ratesAt({ prices }: Tariff, prompt: number) {
  const at = (price: Price | undefined) =>
    typeof price === 'object'
      ? (price.tiers.findLast(({ start }) => prompt > start)?.price ?? price.base)
      : price;
  const input = at(prices.input_mtok) ?? 0;
  const cacheWrite = at(prices.cache_write_mtok) ?? input;
  return {
    input,
    output: at(prices.output_mtok) ?? 0,
    cacheRead: at(prices.cache_read_mtok) ?? input,
    cacheWrite,
    cacheWrite1h: at(prices.cache_write_1h_mtok) ?? cacheWrite,
    search: (at(prices.web_searches_kcount) ?? SEARCHES_PER_THOUSAND) * 1000,
    request: (at(prices.requests_kcount) ?? 0) * 1000,
  };
}

/** The price in micro-dollars, unrounded. `prompt` chooses the tier. */
export function microsFor(tariff: Tariff, billed: Billed, prompt = promptTokens(billed)): number {
  const rates = ratesAt(tariff, prompt);
  const forAnHour = Math.min(billed.cacheWrite1hTokens ?? 0, billed.cacheWriteTokens);
  return (
    billed.inputTokens * rates.input +
    billed.cacheReadTokens * rates.cacheRead +
    (billed.cacheWriteTokens - forAnHour) * rates.cacheWrite +
    forAnHour * rates.cacheWrite1h +
    billed.outputTokens * rates.output +
    (billed.webSearches ?? 0) * rates.search +
    rates.request
  );
}
