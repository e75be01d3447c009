import type { TopUp } from '@company-agents/shared/contract/approvals';
import type { CapKey } from '@company-agents/shared/contract/budgets';
import type { CallNeeds } from '@company-agents/shared/contract/metering';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import type { SQL } from 'drizzle-orm';
import { sql } from 'drizzle-orm';
import { SYSTEM } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { boundsOf, periodOf } from '../kernel/periods.ts';
import { updateRow } from '../kernel/statements.ts';
import { checkMayChangeCap } from '../policy/org-rights.ts';
import type { Allowance } from '../policy/task-budgets.ts';
import { getAgent } from '../store/agents.ts';
import {
  type Amounts,
  capsFor,
  current,
  describeExhausted,
  findCap,
  isCap,
  isExhausted,
  leftIn,
} from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { type CapRow, caps } from '../store/tables/ledger.ts';
import { touchWaitingTasks } from '../store/tasks.ts';
import { spentInWindow } from '../store/totals.ts';
import { setAgentStatus } from './agents.ts';
import { requestApproval, withdrawApprovals } from './approvals.ts';

const incidentKey = ({ scopeId, window }: CapKey) => `cap:${scopeId}:${window}`;
/** Stores a cap's new figures. Running out opens one incident, and having room again closes it. */
export function saveCap(ctx: Context, cap: CapRow): void {
  const { scopeId, window, ...figures } = cap;
  const incident = isExhausted(cap);
  updateRow(ctx.db, caps, { scopeId, window }, { ...figures, incident, needs: incident ? cap.needs : null });
  if (incident && !cap.incident) openIncident({ ...ctx, actor: SYSTEM }, cap);
  if (!incident && cap.incident) closeIncident({ ...ctx, actor: SYSTEM }, cap);
  if (cap.topUpMicros || cap.topUpTokens) wakeAtTurn(ctx, cap);
}

/** Starts a new window for the caps that it changes: one that was spent has room again, and a cap of zero loses its top-up. */
export function turnWindows(ctx: Context): void {
  const inWindows = (which: SQL) =>
    ctx.db.select().from(caps).where(sql`${which} and "window" <> 'total'`).all();
  for (const stored of [
    ...inWindows(sql`incident = 1`),
    ...inWindows(sql`top_up_micros + top_up_tokens > 0 and incident <> 1`),
  ]) {
    const cap = current(ctx, stored);
    if (cap !== stored) saveCap(ctx, cap);
    if (isExhausted(cap) || cap.topUpMicros || cap.topUpTokens) wakeAtTurn(ctx, cap);
  }
}

function openIncident(ctx: Context, cap: CapRow): void {
  const { scope, scopeId, window } = cap;
  const summary = describeExhausted(ctx, cap);
  audit(ctx, 'budget.exhausted', scopeId, { scope, window });
  const budget = { micros: cap.capMicros ?? 0, tokens: cap.capTokens };
  const topUp = { cap: { scope, scopeId, window }, ...suggestTopUp(budget, leftIn(cap), cap.needs, 0.5) };
  requestApproval(ctx, { type: 'budget_top_up', key: incidentKey(cap), summary, topUp });
  if (scope === 'agent') {
    const agent = getAgent(ctx.db, scopeId);
    if (agent.status === 'idle') setAgentStatus(ctx, agent, 'paused', { code: 'budget', message: summary });
  }
  wakeAtTurn(ctx, cap);
  touchWaitingTasks(ctx);
}

function closeIncident(ctx: Context, cap: CapRow): void {
  const { scope, scopeId, window } = cap;
  audit(ctx, 'budget.restored', scopeId, { scope, window });
  withdrawApprovals(ctx, { key: incidentKey(cap) });
  if (scope === 'agent' && !capsFor(ctx, [scopeId]).some(isExhausted)) {
    const agent = getAgent(ctx.db, scopeId);
    if (agent.statusReason?.code === 'budget') setAgentStatus(ctx, agent, 'idle', null);
  }
  touchWaitingTasks(ctx);
}

/** Enough to clear any overshoot or pay for a refused call, plus a share of the budget, in each unit that ran out. */
export function suggestTopUp(
  budget: Allowance,
  left: Amounts,
  needs: CallNeeds | null,
  share: number,
): Omit<TopUp, 'cap'> {
  const extra = (whole: number, remaining: number, needed = 0) =>
    remaining >= (needed || 1) ? 0 : Math.ceil(whole * share) + needed - remaining;
  return {
    usd: microsToUsd(extra(budget.micros, left.micros, needs?.micros)),
    tokens: extra(budget.tokens ?? 0, left.tokens, needs?.tokens),
  };
}

function wakeAtTurn(ctx: Context, { window }: CapRow): void {
  if (window !== 'total') ctx.effects.wakeAt(boundsOf(window, ctx.now, profileOf(ctx).timezone).end);
}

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
  if (JSON.stringify(cap) !== JSON.stringify(before)) checkMayChangeCap(ctx, key);
  // Any task that still needs more than is left will say so again.
  cap.needs = null;
  touchWaitingTasks(ctx);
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
