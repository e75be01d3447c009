import type { Budget, CapKey } from '@company-agents/shared/contract/budgets';
import { microsToUsd, usdToMicros } from '@company-agents/shared/money/amounts';
import { saveCap } from '../changes/caps.ts';
import { getAgent } from '../flows/org/agents.ts';
import { checkWorkflowScope } from '../flows/workflows/run-budget.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Handlers } from '../kernel/context.ts';
import { boundsOf, forecast, periodOf } from '../kernel/periods.ts';
import { getById, iso, notFound } from '../kernel/records.ts';
import { reservedIn } from '../policy/funding.ts';
import { checkMaySetCap } from '../policy/org-rights.ts';
import { current, findCap, isCap, isExhausted, leftIn } from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { activeRuns } from '../store/runs.ts';
import type { RunRow } from '../store/tables/leases.ts';
import { type CapRow, caps } from '../store/tables/ledger.ts';
import { teams } from '../store/tables/org.ts';
import { spentInWindow } from '../store/totals.ts';

export const budgetHandlers = {
  'budgets.list'(ctx) {
    const running = activeRuns(ctx.db);
    return ctx.db
      .select()
      .from(caps)
      .all()
      .map((cap) => budgetView(ctx, running, current(ctx, cap)));
  },

  'budgets.set'(ctx, { body: { usd, tokens, ...key } }) {
    checkScopeExists(ctx, key);
    const amounts = { micros: typeof usd === 'number' ? usdToMicros(usd) : usd, tokens };
    checkMaySetCap(ctx, key, amounts);
    const cap = setCap(ctx, key, amounts);
    return budgetView(ctx, activeRuns(ctx.db), cap);
  },
} satisfies Partial<Handlers>;

/** A unit left out stays as it is, and null lifts it. Reservations already made stand either way. */
export function setCap(
  ctx: Context,
  key: CapKey,
  to: { micros?: number | null; tokens?: number | null },
): CapRow {
  const before = findCap(ctx, key.scopeId, key.window) ?? startCounting(ctx, key);
  const { micros = before.capMicros, tokens = before.capTokens } = to;
  // A cap that a person sets is the whole ceiling, so earlier top-ups in that unit do not sit on top of it.
  const cap = {
    ...before,
    capMicros: micros,
    capTokens: tokens,
    topUpMicros: to.micros === undefined ? before.topUpMicros : 0,
    topUpTokens: to.tokens === undefined ? before.topUpTokens : 0,
  };
  audit(ctx, 'budget.set', key.scopeId, { scope: key.scope, window: key.window, micros, tokens });
  saveCap(ctx, cap);
  if (micros === null && tokens === null) ctx.db.delete(caps).where(isCap(key)).run();
  ctx.effects.needsDispatch = true;
  return cap;
}

function startCounting(ctx: Context, key: CapKey): CapRow {
  const spent = spentInWindow(ctx, key);
  const period = periodOf(key.window, ctx.now, profileOf(ctx).timezone);
  return ctx.db
    .insert(caps)
    .values({ ...key, period, spentMicros: spent.micros, spentTokens: spent.tokens })
    .returning()
    .get();
}

function checkScopeExists(ctx: Context, { scope, scopeId }: CapKey): void {
  if (scope === 'company' && scopeId !== profileOf(ctx).id) throw notFound('company', scopeId);
  if (scope === 'team') getById(ctx.db, teams, scopeId, 'team');
  if (scope === 'agent') getAgent(ctx.db, scopeId);
  if (scope === 'workflow') checkWorkflowScope(ctx.db, scopeId);
}

function budgetView(ctx: Context, running: RunRow[], cap: CapRow): Budget {
  const { scope, scopeId, window } = cap;
  const { timezone } = profileOf(ctx);
  const [left, reserved] = [leftIn(cap), reservedIn(ctx, running, scopeId)];
  const standing = (unit: 'micros' | 'tokens', spent: number, show: (amount: number) => number) => {
    const capped = Number.isFinite(left[unit]);
    return {
      cap: capped ? show(spent + left[unit]) : null,
      spent: show(spent),
      reserved: show(reserved[unit]),
      remaining: capped ? show(Math.max(0, left[unit] - reserved[unit])) : null,
    };
  };
  return {
    scope,
    scopeId,
    window,
    usd: standing('micros', cap.spentMicros, microsToUsd),
    tokens: standing('tokens', cap.spentTokens, Number),
    exhausted: isExhausted(cap),
    forecastUsd:
      window === 'total' ? null : microsToUsd(forecast(cap.spentMicros, window, ctx.now, timezone)),
    resetsAt: window === 'total' ? null : iso(boundsOf(window, ctx.now, timezone).end),
  };
}
