import { formatMicros } from '@company-agents/shared/money/amounts';
import { namesModel } from '../../adapters/pricing/models.ts';
import type { Funds, Shortfall } from '../spending.ts';
import { Refusal } from './formats/format.ts';
import type { Quote } from './quote.ts';

export type Admission =
  { verdict: 'send'; limit: number; squeezed: boolean } | { verdict: 'wait' } | { verdict: 'refuse' };

/** Whether a call may be sent now, and with what output limit. `squeezed` says that the money left set it. */
export function admit(quote: Quote, { budget, left, free }: Funds): Admission {
  const wanted = quote.wanted(budget);
  const affordable = quote.limitWithin(free ?? left);
  if (affordable >= wanted) return { verdict: 'send', limit: wanted, squeezed: false };
  // Most of a reservation comes back, so waiting beats a lower limit.
  if (free) return { verdict: 'wait' };
  return affordable >= quote.least
    ? { verdict: 'send', limit: affordable, squeezed: true }
    : { verdict: 'refuse' };
}

export function refused(quote: Quote, { left }: Funds): Shortfall {
  const needs = quote.needs(quote.least, left);
  const figures = needs.micros
    ? `cost ${formatMicros(needs.micros)}, and ${formatMicros(Math.max(0, left.micros))} is left`
    : `take ${needs.tokens} tokens, and ${Math.max(0, left.tokens)} are left`;
  return { needs: () => needs, error: `The budget cannot cover the next model call: it could ${figures}.` };
}

/** With the same money the answer would only be cut again, so the task needs more than is left, by any amount. */
export function cutShort(quote: Quote, limit: number, squeezed: boolean, { budget, left }: Funds): Shortfall {
  const dollarsAlone = { tokens: Number.POSITIVE_INFINITY };
  const dollarsAllow = Math.min(
    quote.wanted({ ...budget, ...dollarsAlone }),
    quote.limitWithin({ ...left, ...dollarsAlone }),
  );
  const unit = Number.isFinite(left.tokens) && dollarsAllow > limit ? 'tokens' : 'micros';
  return {
    needs: (leftAtEnd) => ({ micros: 0, tokens: 0, [unit]: Math.max(0, leftAtEnd[unit]) + 1 }),
    error: `An answer was cut at ${limit} tokens, ${squeezed ? 'the most that the budget could still pay for' : "since one answer may take only a third of the task's budget"}.`,
  };
}

export function checkModel(allowed: string[] | null | undefined, provider: string, model: string): void {
  if (allowed && !allowed.some((pattern) => namesModel(pattern, provider, model)))
    throw new Refusal(403, `This agent may not use the model ${model}. It may use: ${allowed.join(', ')}.`);
}
