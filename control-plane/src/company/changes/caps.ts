import type { TopUp } from '@company-agents/shared/contract/approvals';
import type { CapKey } from '@company-agents/shared/contract/budgets';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import { and, eq, sql } from 'drizzle-orm';
import { getAgent } from '../flows/org/agents.ts';
import { SYSTEM } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { boundsOf } from '../kernel/periods.ts';
import { updateRow } from '../kernel/statements.ts';
import { type Allowance, type Funding, leftInTask, taskBudgetOf } from '../policy/funding.ts';
import { type Amounts, capsFor, current, describeExhausted, isExhausted, leftIn } from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { type CapRow, caps } from '../store/tables/ledger.ts';
import { type TaskRow, tasks } from '../store/tables/tasks.ts';
import { setAgentStatus } from './agents.ts';
import { requestApproval, withdrawApprovals } from './approvals.ts';
import { blockTask, queueTask } from './task-status.ts';

const incidentKey = ({ scopeId, window }: CapKey) => `cap:${scopeId}:${window}`;
export const taskTopUpKey = (taskId: string) => `task:${taskId}`;

/** Stores a cap's new figures. Running out opens one incident, and having room again closes it. */
export function saveCap(ctx: Context, cap: CapRow): void {
  const { scopeId, window, ...figures } = cap;
  const incident = isExhausted(cap);
  updateRow(ctx.db, caps, { scopeId, window }, { ...figures, incident });
  if (incident && !cap.incident) openIncident({ ...ctx, actor: SYSTEM }, cap);
  if (!incident && cap.incident) closeIncident({ ...ctx, actor: SYSTEM }, cap);
}

/** Closes the incidents whose window has turned. */
export function turnWindows(ctx: Context): void {
  const open = ctx.db.select().from(caps).where(sql`incident = 1 and "window" <> 'total'`).all();
  for (const stored of open) {
    const cap = current(ctx, stored);
    if (cap !== stored) saveCap(ctx, cap);
    if (isExhausted(cap)) wakeAtTurn(ctx, cap);
  }
}

/** A spent outer cap has its one request already; a task's own budget gets one here. */
export function blockOnBudget(
  ctx: Context,
  task: TaskRow,
  { reason, cap }: Funding & { verdict: 'block' },
): void {
  blockTask(ctx, task.id, reason, { blockedByScopeId: cap?.scopeId ?? null });
  // A cap of nothing is spent again as soon as its window turns and its top-up lapses.
  if (cap && !cap.incident) saveCap(ctx, cap);
  if (cap || !task.assigneeAgentId) return;
  const agent = getAgent(ctx.db, task.assigneeAgentId);
  requestApproval(ctx, {
    type: 'budget_top_up',
    key: taskTopUpKey(task.id),
    summary: `Task ${task.seq} (${agent.slug}): ${reason.message}`,
    taskId: task.id,
    topUp: { cap: null, ...suggestTopUp(taskBudgetOf(ctx, task, agent), leftInTask(ctx, task, agent), 1) },
  });
}

function openIncident(ctx: Context, cap: CapRow): void {
  const { scope, scopeId, window } = cap;
  const summary = describeExhausted(ctx, cap);
  audit(ctx, 'budget.exhausted', scopeId, { scope, window });
  const budget = { micros: cap.capMicros ?? 0, tokens: cap.capTokens };
  const topUp = { cap: { scope, scopeId, window }, ...suggestTopUp(budget, leftIn(cap), 0.5) };
  requestApproval(ctx, { type: 'budget_top_up', key: incidentKey(cap), summary, topUp });
  if (scope === 'agent') {
    const agent = getAgent(ctx.db, scopeId);
    if (agent.status === 'idle') setAgentStatus(ctx, agent, 'paused', { code: 'budget', message: summary });
  }
  wakeAtTurn(ctx, cap);
  // Tasks that were waiting for this money now learn that it is gone.
  ctx.effects.needsDispatch = true;
}

function closeIncident(ctx: Context, cap: CapRow): void {
  const { scope, scopeId, window } = cap;
  audit(ctx, 'budget.restored', scopeId, { scope, window });
  withdrawApprovals(ctx, { key: incidentKey(cap) });
  if (scope === 'agent' && !capsFor(ctx, [scopeId]).some(isExhausted)) {
    const agent = getAgent(ctx.db, scopeId);
    if (agent.statusReason?.code === 'budget') setAgentStatus(ctx, agent, 'idle', null);
  }
  const blocked = and(eq(tasks.status, 'blocked'), eq(tasks.blockedByScopeId, scopeId));
  for (const { id } of ctx.db.select({ id: tasks.id }).from(tasks).where(blocked).all())
    queueTask(ctx, id, 'budget');
}

/** Enough to clear any overshoot, plus a share of the budget, in each unit that ran out. */
function suggestTopUp(budget: Allowance, left: Amounts, share: number): Omit<TopUp, 'cap'> {
  const extra = (whole: number, remaining: number) =>
    remaining > 0 ? 0 : Math.ceil(whole * share) - remaining;
  return {
    usd: microsToUsd(extra(budget.micros, left.micros)),
    tokens: extra(budget.tokens ?? 0, left.tokens),
  };
}

function wakeAtTurn(ctx: Context, { window }: CapRow): void {
  if (window !== 'total') ctx.effects.wakeAt(boundsOf(window, ctx.now, profileOf(ctx).timezone).end);
}
