import type { Budget, CapKey } from '@company-agents/shared/contract/budgets';
import { microsToUsd, usdToMicros } from '@company-agents/shared/money/amounts';
import { setCap } from '../changes/caps.ts';
import type { Context, Database } from '../kernel/context.ts';
import { boundsOf, forecast } from '../kernel/periods.ts';
import { findById, getById, iso, notFound } from '../kernel/records.ts';
import { reservedIn } from '../policy/funding.ts';
import { checkMaySetCap } from '../policy/org-rights.ts';
import { getAgent } from '../store/agents.ts';
import { current, isExhausted, leftIn } from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { activeRuns } from '../store/runs.ts';
import type { RunRow } from '../store/tables/leases.ts';
import { type CapRow, caps } from '../store/tables/ledger.ts';
import { teams } from '../store/tables/org.ts';
import { workflowRuns } from '../store/tables/workflows.ts';
import { getWorkflow } from '../store/workflows.ts';
import type { Handlers } from './route-handlers.ts';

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

/** A cap in the workflow scope is on a workflow, or on a run of one that is under way. */
export function checkWorkflowScope(db: Database, scopeId: string): void {
  if (findById(db, workflowRuns, scopeId)?.status !== 'running') getWorkflow(db, scopeId);
}
