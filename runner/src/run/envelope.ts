import type { Charge } from '@company-agents/shared/contract/costs';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import { totalTokens } from '@company-agents/shared/money/usage';
import type { Envelope } from '@company-agents/shared/wire/grant';

export interface Amounts {
  micros: number;
  tokens: number;
}

const SOFT_SHARE = 0.8;
const HARD_SHARE = 0.95;

const BREACHES = ['none', 'soft', 'hard', 'catastrophic'] as const;
export type Breach = (typeof BREACHES)[number];

/** The envelope as agents see it. A null token count means that tokens are not capped. */
export interface BudgetView {
  tokens: number | null;
  usd: number;
  remaining: { tokens: number | null; usd: number };
  spent: { tokens: number; usd: number };
  breach: Breach;
}

/** Measures a run against its envelope, on this machine, so that enforcing it needs no link. */
export class EnvelopeUsage {
  envelope: Envelope;
  readonly #metered = { micros: 0, tokens: 0 };
  readonly #dearest = { micros: 0, tokens: 0 };

  constructor(envelope: Envelope) {
    this.envelope = envelope;
  }

  /** Adds the charges of one call. */
  add(charges: Charge[]): void {
    const call = {
      micros: charges.reduce((sum, { micros }) => sum + micros, 0),
      tokens: charges.reduce((sum, { usage }) => sum + totalTokens(usage), 0),
    };
    for (const unit of ['micros', 'tokens'] as const) {
      this.#metered[unit] += call[unit];
      this.#dearest[unit] = Math.max(this.#dearest[unit], call[unit]);
    }
  }

  get spent(): Amounts {
    const { elsewhere } = this.envelope;
    return {
      micros: this.#metered.micros + elsewhere.micros,
      tokens: this.#metered.tokens + elsewhere.tokens,
    };
  }

  /** It is infinite in tokens where those are not capped. */
  get left(): Amounts {
    return minus(amountsOf(this.envelope), this.spent);
  }

  get breach(): Breach {
    const { micros, tokens } = this.envelope;
    const inDollars = severity(this.spent.micros, micros, this.#dearest.micros);
    const inTokens = tokens === null ? 0 : severity(this.spent.tokens, tokens, this.#dearest.tokens);
    return BREACHES[Math.max(inDollars, inTokens)] ?? 'catastrophic';
  }

  view(): BudgetView {
    const { envelope, spent } = this;
    return {
      tokens: envelope.tokens,
      usd: microsToUsd(envelope.micros),
      remaining: {
        tokens: envelope.tokens === null ? null : Math.max(0, envelope.tokens - spent.tokens),
        usd: microsToUsd(Math.max(0, envelope.micros - spent.micros)),
      },
      spent: { tokens: spent.tokens, usd: microsToUsd(spent.micros) },
      breach: this.breach,
    };
  }
}

export const amountsOf = ({ micros, tokens }: Pick<Envelope, 'micros' | 'tokens'>): Amounts => ({
  micros,
  tokens: tokens ?? Number.POSITIVE_INFINITY,
});

export const minus = (a: Amounts, b: Amounts): Amounts => ({
  micros: a.micros - b.micros,
  tokens: a.tokens - b.tokens,
});

function severity(spent: number, limit: number, dearestCall: number): number {
  if (spent >= limit) return 3;
  if (limit - spent <= dearestCall || spent >= limit * HARD_SHARE) return 2;
  return spent >= limit * SOFT_SHARE ? 1 : 0;
}
