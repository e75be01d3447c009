import { identifier } from '@company-agents/shared/contract/common';
import type { Charge } from '@company-agents/shared/contract/costs';
import type { CallNeeds } from '@company-agents/shared/contract/metering';
import { LIMITS } from '@company-agents/shared/limits';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import { combineUsage, NO_USAGE, totalTokens, type Usage } from '@company-agents/shared/money/usage';
import { microsFor, ratesAt, type Tariff } from '../../adapters/pricing/rates.ts';
import type { Amounts } from '../envelope.ts';
import type { Answer, ModelRequest } from './formats/format.ts';

/** An answer limited to fewer tokens than this is not worth paying its input for. */
const LEAST_OUTPUT = 256;
/** Search results are billed as input, and no field limits them. This is an allowance, not a bound. */
const TOKENS_PER_SEARCH = 10_000;

/** The limit for a request that has none. Some providers refuse a limit above the model's own. */
const MOST_OUTPUT: [RegExp, number][] = [
  [/gpt-(3\.5|4(-|$))/, 4096],
  [/gpt-4o/, 16_384],
  [/gpt-4\.1/, 32_768],
  [/(^|\/)o\d/, 100_000],
  [/gpt-/, 128_000],
  [/gemini/, 65_536],
  [/deepseek-chat/, 8192],
];
const OTHER_MOST_OUTPUT = 32_000;

/** What the price of a call depends on, once its body is let go. */
export type Terms = Pick<
  ModelRequest,
  'model' | 'asked' | 'leastOutput' | 'answers' | 'searches' | 'cachesForAnHour' | 'premium'
> & { tariff: Tariff };

export function termsOf(request: ModelRequest, tariff: Tariff): Terms {
  const { model, asked, leastOutput, answers, searches, cachesForAnHour, premium } = request;
  return { model, asked, leastOutput, answers, searches, cachesForAnHour, premium, tariff };
}

/** The worst case of one call, for each output limit that it might be given. */
export class Quote {
  /** The limit that it would have with money to spare. */
  readonly full: number;
  /** The lowest limit at which it is sent. */
  readonly least: number;
  readonly #terms: Terms;
  readonly #input: Amounts;
  readonly #perOutputToken: Amounts;

  constructor(terms: Terms, promptTokens: number) {
    const { model, tariff, asked, searches = 0, premium } = terms;
    const [answers, factor] = [terms.answers || 1, premium?.factor ?? 1];
    const tokens = promptTokens + searches * TOKENS_PER_SEARCH;
    const rates = ratesAt(tariff, tokens);
    // A cache hit is never certain, so all input is priced as the dearest kind.
    const rate = Math.max(
      rates.input,
      rates.cacheRead,
      terms.cachesForAnHour ? rates.cacheWrite1h : rates.cacheWrite,
    );
    this.#terms = terms;
    this.#input = { micros: (tokens * rate + searches * rates.search + rates.request) * factor, tokens };
    this.#perOutputToken = { micros: rates.output * answers * factor, tokens: answers };
    this.full = asked ?? MOST_OUTPUT.find(([name]) => name.test(model))?.[1] ?? OTHER_MOST_OUTPUT;
    this.least = Math.min(this.full, terms.leastOutput || LEAST_OUTPUT);
  }

  worstCase(limit: number): Amounts {
    return {
      micros: Math.ceil(this.#input.micros + limit * this.#perOutputToken.micros),
      tokens: this.#input.tokens + limit * this.#perOutputToken.tokens,
    };
  }

  /** The highest output limit at which the whole call fits in `room`. It is negative if the input does not. */
  limitWithin(room: Amounts): number {
    return this.#mostOutput((unit) => room[unit] - this.#input[unit]);
  }

  /** Its limit while money lasts: the full one, unless that would reserve over a third of the task's budget. */
  wanted(budget: Amounts): number {
    if (this.#mostOutput((unit) => budget[unit] / 3) >= this.full) return this.full;
    // A short prompt is paid from the same third, so that three such calls fit side by side.
    const third = this.#mostOutput(
      (unit) => budget[unit] / 3 - Math.min(this.#input[unit], budget[unit] / 30),
    );
    return Math.max(third, this.least);
  }

  /** What `left` would have to be for the call to go at `limit`, in each unit that is short. */
  needs(limit: number, left: Amounts): CallNeeds {
    const { micros, tokens } = this.worstCase(limit);
    return { micros: micros > left.micros ? micros : 0, tokens: tokens > left.tokens ? tokens : 0 };
  }

  /** What is booked if the call's usage never arrives: its whole reservation. */
  estimate(limit: number): Charge {
    const { micros, tokens } = this.worstCase(limit);
    const usage = { ...NO_USAGE, inputTokens: this.#input.tokens, outputTokens: tokens - this.#input.tokens };
    return this.#charge(micros, usage, true);
  }

  /** What is booked for an answer, or nothing if it was free. */
  chargeFor({ usage, final, begun, failed, searches, usd }: Answer, limit: number): Charge | undefined {
    const refused = failed && !begun;
    // A gateway that cannot count sends zeros.
    if (!usage || !totalTokens(usage)) return refused ? undefined : this.estimate(limit);
    if (!final && !refused) return this.estimate(limit);
    const { tariff, premium = { factor: 1, exact: true } } = this.#terms;
    if (usd !== undefined) return this.#charge(usdToMicros(usd), usage, false);
    const micros = microsFor(tariff, { ...usage, webSearches: searches }) * premium.factor;
    return this.#charge(Math.round(micros), usage, !tariff.known || !premium.exact);
  }

  #mostOutput(room: (unit: keyof Amounts) => number): number {
    const inUnit = (unit: keyof Amounts) => {
      if (room(unit) < 0) return -1;
      return this.#perOutputToken[unit] ? Math.floor(room(unit) / this.#perOutputToken[unit]) : this.full;
    };
    return Math.min(inUnit('micros'), inUnit('tokens'));
  }

  /** The ledger refuses an absurd figure, which would make the call free, so each is capped at its limit. */
  #charge(micros: number, usage: Usage, estimated: boolean): Charge {
    return {
      kind: 'model',
      name: identifier.safeParse(this.#terms.model).data ?? null,
      micros: Math.min(micros, usdToMicros(LIMITS.costUsd)),
      usage: combineUsage(usage, NO_USAGE, (tokens) => Math.min(tokens, LIMITS.costTokens)),
      estimated,
    };
  }
}
