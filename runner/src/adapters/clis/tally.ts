import {
  addUsage,
  combineUsage,
  NO_USAGE,
  totalTokens,
  type Usage,
} from '@company-agents/shared/money/usage';
import type { Event } from '../sdk/events.ts';

export const shortfall = (due: Usage, paid: Usage) => combineUsage(due, paid, (a, b) => Math.max(0, a - b));

/** Token counts under the names that several runtimes give them. None overlaps another. */
export interface Tokens {
  input?: number;
  output?: number;
  cacheRead?: number;
  cacheWrite?: number;
}

export const usageFrom = ({ input = 0, output = 0, cacheRead = 0, cacheWrite = 0 }: Tokens): Usage => ({
  inputTokens: input,
  cacheReadTokens: cacheRead,
  cacheWriteTokens: cacheWrite,
  outputTokens: output,
});

/** Books each model call once, from a file that repeats them, and then what the final totals add. */
export class Tally {
  readonly #provider: string;
  readonly #seen = new Set<string>();
  readonly #byModel = new Map<string | undefined, Usage>();

  constructor(provider: string) {
    this.#provider = provider;
  }

  /** For a call that an earlier run paid for. */
  skip(id: string): void {
    this.#seen.add(id);
  }

  call(id: string, model: string | undefined, usage: Usage, finishing: boolean): Event[] {
    if (this.#seen.has(id)) return [];
    this.#seen.add(id);
    return this.#book(model, usage, { finishing, summed: false });
  }

  /** A web search, whose fee is in no count of tokens. */
  search(model: string | undefined): Event {
    return { type: 'cost', cost: { provider: this.#provider, model, webSearches: 1 } };
  }

  /** A model's name may differ between calls and totals, so each part is capped by the overall sum. */
  remainder(totals: [model: string | undefined, Usage][]): Event[] {
    const due = totals.map(([, usage]) => usage).reduce(addUsage, NO_USAGE);
    let owed = shortfall(due, [...this.#byModel.values()].reduce(addUsage, NO_USAGE));
    return totals.flatMap(([model, usage]) => {
      const part = combineUsage(shortfall(usage, this.#byModel.get(model) ?? NO_USAGE), owed, Math.min);
      owed = shortfall(owed, part);
      return this.#book(model, part, { finishing: true, summed: true });
    });
  }

  #book(
    model: string | undefined,
    usage: Usage,
    { finishing, summed }: { finishing: boolean; summed: boolean },
  ): Event[] {
    this.#byModel.set(model, addUsage(this.#byModel.get(model) ?? NO_USAGE, usage));
    const cost = { provider: this.#provider, model, ...usage, ...(summed && { summed }) };
    return totalTokens(usage) ? [{ type: 'cost', cost, finishing }] : [];
  }
}
