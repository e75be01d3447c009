import type { z } from 'zod';
import type { usage } from './amounts.ts';

export type Usage = z.output<typeof usage>;

export const NO_USAGE: Usage = { inputTokens: 0, cacheReadTokens: 0, cacheWriteTokens: 0, outputTokens: 0 };

/** Applies `combine` to each kind of token in turn. */
export function combineUsage(a: Usage, b: Usage, combine: (a: number, b: number) => number): Usage {
  return {
    inputTokens: combine(a.inputTokens, b.inputTokens),
    cacheReadTokens: combine(a.cacheReadTokens, b.cacheReadTokens),
    cacheWriteTokens: combine(a.cacheWriteTokens, b.cacheWriteTokens),
    outputTokens: combine(a.outputTokens, b.outputTokens),
  };
}

export const addUsage = (a: Usage, b: Usage): Usage => combineUsage(a, b, (x, y) => x + y);

/** The four counts alone, out of a wider record. */
export const usageOf = (record: Usage): Usage => addUsage(record, NO_USAGE);

/** What token caps count: all four kinds. */
export function totalTokens(counts: Usage): number {
  return counts.inputTokens + counts.cacheReadTokens + counts.cacheWriteTokens + counts.outputTokens;
}
