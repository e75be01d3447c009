import {
  addUsage,
  combineUsage,
  NO_USAGE,
  totalTokens,
  type Usage,
  usageOf,
} from '@company-agents/shared/money/usage';
import { shortfall } from '../clis/tally.ts';
import type { Cost } from '../sdk/events.ts';

/** The Messages API's usage. A later event may leave out, or null, what it does not change. */
export interface ApiUsage {
  input_tokens?: number | null;
  output_tokens?: number | null;
  cache_read_input_tokens?: number | null;
  cache_creation_input_tokens?: number | null;
  cache_creation?: { ephemeral_1h_input_tokens?: number } | null;
}

/** An entry of the final result's per-model totals. */
export interface ModelUsage {
  inputTokens?: number;
  outputTokens?: number;
  cacheReadInputTokens?: number;
  cacheCreationInputTokens?: number;
  webSearchRequests?: number;
}

interface Call {
  model: string;
  usage: ApiUsage;
  booked: boolean;
}

/** Counts each model call exactly once, from a stream that repeats some figures and omits others. */
export class UsageCounter {
  readonly #calls = new Map<string, Call>();
  readonly #bookedByModel = new Map<string, Usage>();
  /** Searches that are booked, and that no total has yet included. */
  #searches = 0;

  /** The start of a call knows its input, but its output count is a placeholder. */
  started(id: string, model: string, usage: ApiUsage): void {
    if (!this.#calls.has(id)) this.#calls.set(id, { model, usage, booked: false });
  }

  has(id: string): boolean {
    return this.#calls.has(id);
  }

  finished(id: string, usage: ApiUsage = {}): Cost[] {
    const call = this.#calls.get(id);
    if (!call || call.booked) return [];
    call.booked = true;
    const final: ApiUsage = {
      ...call.usage,
      ...Object.fromEntries(Object.entries(usage).filter(([, value]) => value != null)),
    };
    const counts = {
      inputTokens: final.input_tokens ?? 0,
      cacheReadTokens: final.cache_read_input_tokens ?? 0,
      cacheWriteTokens: final.cache_creation_input_tokens ?? 0,
      outputTokens: final.output_tokens ?? 0,
    };
    return [
      {
        ...this.#book(call.model, counts),
        cacheWrite1hTokens: final.cache_creation?.ephemeral_1h_input_tokens,
      },
    ];
  }

  /** A search is known as soon as its tool returns, though its tokens come only with the final totals. */
  searched(count: number): Cost[] {
    this.#searches += count;
    const model = [...this.#bookedByModel.keys()][0];
    return count ? [{ provider: 'anthropic', model, webSearches: count }] : [];
  }

  /** Calls that were interrupted. Their input is still billed. */
  unfinished(): Cost[] {
    return [...this.#calls.keys()].flatMap((id) => this.finished(id));
  }

  /** What the final totals hold beyond what was booked: compaction and other calls that are never streamed. */
  remainder(totals: Record<string, ModelUsage>): Cost[] {
    const due = Object.entries(totals).map(([model, total]) => ({ model, counts: countsOf(total), total }));
    // A model's name may differ between the stream and the totals, so each part is capped by the overall sum.
    let owed = shortfall(
      due.map(({ counts }) => counts).reduce(addUsage, NO_USAGE),
      [...this.#bookedByModel.values()].reduce(addUsage, NO_USAGE),
    );
    for (const call of this.#calls.values()) call.booked = true;
    return due.flatMap(({ model, counts, total: { webSearchRequests = 0 } }) => {
      const webSearches = Math.max(0, webSearchRequests - this.#searches);
      this.#searches -= webSearchRequests - webSearches;
      const part = combineUsage(
        shortfall(counts, this.#bookedByModel.get(model) ?? NO_USAGE),
        owed,
        Math.min,
      );
      owed = shortfall(owed, part);
      return totalTokens(part) || webSearches
        ? [{ ...this.#book(model, part), webSearches, summed: true }]
        : [];
    });
  }

  /** A later result's totals start from zero again. */
  reset(): void {
    this.#bookedByModel.clear();
  }

  #book(model: string, counts: Usage): Cost {
    this.#bookedByModel.set(model, addUsage(this.#bookedByModel.get(model) ?? NO_USAGE, counts));
    return { provider: 'anthropic', model, ...usageOf(counts) };
  }
}

function countsOf(total: ModelUsage): Usage {
  return {
    inputTokens: total.inputTokens ?? 0,
    cacheReadTokens: total.cacheReadInputTokens ?? 0,
    cacheWriteTokens: total.cacheCreationInputTokens ?? 0,
    outputTokens: total.outputTokens ?? 0,
  };
}
