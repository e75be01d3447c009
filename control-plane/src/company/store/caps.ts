import type { CapKey, Window } from '@company-agents/shared/contract/budgets';
import { CAP_SCOPES } from '@company-agents/shared/contract/choices';
import type { CallNeeds } from '@company-agents/shared/contract/metering';
import { formatMicros } from '@company-agents/shared/money/amounts';
import { and, eq, sql } from 'drizzle-orm';
import type { Context } from '../kernel/context.ts';
import { periodOf } from '../kernel/periods.ts';
import { findById } from '../kernel/records.ts';
import { preparedRows } from '../kernel/statements.ts';
import { profileOf } from './profile.ts';
import { type CapRow, caps } from './tables/ledger.ts';
import { agents, teams } from './tables/org.ts';
import { workflowRuns } from './tables/workflows.ts';

export interface Amounts {
  micros: number;
  tokens: number;
}

const ADJECTIVES = { day: 'daily', month: 'monthly', total: 'total' };

export const isCap = ({ scopeId, window }: Omit<CapKey, 'scope'>) =>
  and(eq(caps.scopeId, scopeId), eq(caps.window, window));

const onScopes = preparedRows(caps, (db) =>
  db
    .select()
    .from(caps)
    .where(sql`${caps.scopeId} in (select value from json_each(${sql.placeholder('ids')}))`),
);

/** The caps on these scopes as they stand now, outermost first. */
export function capsFor(ctx: Context, scopeIds: string[]): CapRow[] {
  const rows = onScopes(ctx.db, { ids: JSON.stringify(scopeIds) });
  return rows
    .map((row) => current(ctx, row))
    .sort((a, b) => CAP_SCOPES.indexOf(a.scope) - CAP_SCOPES.indexOf(b.scope));
}

export function findCap(ctx: Context, scopeId: string, window: Window): CapRow | undefined {
  return capsFor(ctx, [scopeId]).find((cap) => cap.window === window);
}

/** A window resets when it is read in a new period, so the rollover needs no write. */
export function current(ctx: Context, row: CapRow): CapRow {
  const period = periodOf(row.window, ctx.now, profileOf(ctx).timezone);
  // A change of time zone can move the date back. That must not reset the spending.
  if (period <= row.period) return row;
  return { ...row, period, spentMicros: 0, spentTokens: 0, topUpMicros: 0, topUpTokens: 0, needs: null };
}

/** What is left before reservations. It is infinite in a unit that is not capped. */
export function leftIn(cap: CapRow): Amounts {
  return {
    micros: (cap.capMicros ?? Number.POSITIVE_INFINITY) + cap.topUpMicros - cap.spentMicros,
    tokens: (cap.capTokens ?? Number.POSITIVE_INFINITY) + cap.topUpTokens - cap.spentTokens,
  };
}

/** Whether nothing is left, or less than a refused model call `needs`. */
export function fallsShort({ micros, tokens }: Amounts, needs?: CallNeeds | null): boolean {
  return micros < (needs?.micros || 1) || tokens < (needs?.tokens || 1);
}

export const isExhausted = (cap: CapRow): boolean => fallsShort(leftIn(cap), cap.needs);

/** Such as `monthly team budget of engineering`. */
export function describeCap({ db }: Context, { scope, scopeId, window }: CapKey): string {
  const owner =
    (scope === 'team' && findById(db, teams, scopeId)?.slug) ||
    (scope === 'agent' && findById(db, agents, scopeId)?.slug) ||
    // A workflow's name is sealed, so its id is used instead.
    (scope === 'workflow' && `${findById(db, workflowRuns, scopeId) ? 'run ' : ''}${scopeId.slice(0, 8)}`);
  return `${ADJECTIVES[window]} ${scope} budget${owner ? ` of ${owner}` : ''}`;
}

export function describeExhausted(ctx: Context, cap: CapRow): string {
  const spent = { micros: cap.spentMicros, tokens: cap.spentTokens };
  return `The ${describeCap(ctx, cap)} is spent: ${describeSpending(spent, leftIn(cap), cap.needs)}.`;
}

/** Such as `$1.05 of $1.00`, in whichever unit ran out. */
export function describeSpending(spent: Amounts, left: Amounts, needs?: CallNeeds | null): string {
  const figures =
    left.micros < (needs?.micros || 1)
      ? `${formatMicros(spent.micros)} of ${formatMicros(spent.micros + left.micros)}`
      : `${spent.tokens.toLocaleString('en-US')} of ${(spent.tokens + left.tokens).toLocaleString('en-US')} tokens`;
  return fallsShort(left) ? figures : `${figures}, which leaves too little for the next model call`;
}
