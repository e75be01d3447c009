import { isFinished } from '@company-agents/shared/contract/choices';
import type { CallNeeds } from '@company-agents/shared/contract/metering';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import { totalTokens } from '@company-agents/shared/money/usage';
import type { Context, Database } from '../kernel/context.ts';
import { getAgent } from '../store/agents.ts';
import type { Amounts } from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { getRun } from '../store/runs.ts';
import { paidBelow, paidBy, payersAbove } from '../store/subtasks.ts';
import type { RunRow } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';

export interface Allowance {
  micros: number;
  tokens: number | null;
}

/** The budget of an agent's tasks: its own default, or else the company's. */
export function defaultBudgetOf(ctx: Context, agent: AgentRow | undefined): Allowance {
  const { settings } = profileOf(ctx);
  return {
    micros: agent?.taskBudgetMicros ?? usdToMicros(settings.taskBudgetUsd),
    tokens: agent?.taskBudgetTokens ?? settings.taskBudgetTokens,
  };
}

export function taskBudgetOf(ctx: Context, task: TaskRow): Allowance {
  const standard = defaultBudgetOf(
    ctx,
    task.assigneeAgentId ? getAgent(ctx.db, task.assigneeAgentId) : undefined,
  );
  return { micros: task.budgetMicros ?? standard.micros, tokens: task.budgetTokens ?? standard.tokens };
}

/**
 * What a task has spent itself, and set aside for the tasks that it pays for: all of their budgets
 * while they are open, and then what they used.
 */
export function usedBy(
  db: Database,
  task: Pick<TaskRow, 'id' | 'paysForOthers' | 'spentMicros' | 'spentTokens'>,
): Amounts {
  const total = { micros: task.spentMicros, tokens: task.spentTokens };
  for (const paid of paidBy(db, task)) {
    const open = !isFinished(paid.status) || paid.activeRunId !== null;
    const used = usedBy(db, paid);
    total.micros += Math.max(open ? (paid.budgetMicros ?? 0) : 0, used.micros);
    total.tokens += Math.max(open ? (paid.budgetTokens ?? 0) : 0, used.tokens);
  }
  return total;
}

const minus = (budget: Allowance, used: Amounts): Amounts => ({
  micros: budget.micros - used.micros,
  tokens: (budget.tokens ?? Number.POSITIVE_INFINITY) - used.tokens,
});

export const leftInTask = (ctx: Context, task: TaskRow): Amounts =>
  minus(taskBudgetOf(ctx, task), usedBy(ctx.db, task));

export const sumAmounts = (list: Amounts[]): Amounts => ({
  micros: list.reduce((sum, { micros }) => sum + micros, 0),
  tokens: list.reduce((sum, { tokens }) => sum + tokens, 0),
});

/** The budgets that a task shares with others: its payers', and its own if it pays for any. Each is a ceiling, as a cap is. */
export function sharedBudgetsOf(ctx: Context, task: TaskRow) {
  return [...(task.paysForOthers ? [task] : []), ...payersAbove(ctx.db, task)].map((payer) => {
    const spenders = [payer, ...paidBelow(ctx.db, payer)];
    const spent = sumAmounts(
      spenders.map((each) => ({ micros: each.spentMicros, tokens: each.spentTokens })),
    );
    return {
      payer,
      spent,
      left: minus(taskBudgetOf(ctx, payer), spent),
      taskIds: spenders.map(({ id }) => id),
    };
  });
}

/** What the model call that stopped a task's last run needs. A person who steps in lets the task try again. */
export function needsOf(db: Database, task: TaskRow): CallNeeds | null {
  const run = task.lastRunId ? getRun(db, task.lastRunId) : undefined;
  return run?.fencingToken === task.fencingToken ? run.needs : null;
}

/** The unspent part of a running run's envelope. */
export function reservedBy(run: RunRow): Amounts {
  return {
    micros: Math.max(0, run.envelopeMicros - run.spentMicros),
    tokens: Math.max(0, (run.envelopeTokens ?? 0) - totalTokens(run)),
  };
}

/** The share of a task's budget that its author cannot spend, so that a review can be paid for. */
export const REVIEW_SHARE = 0.2;

/** What a task's own agent may still spend, or hand on. */
export function leftForAuthor(ctx: Context, task: TaskRow): Amounts {
  const left = leftInTask(ctx, task);
  if (!task.workPlan?.reviewerAgentId) return left;
  const budget = taskBudgetOf(ctx, task);
  const reviews = sumAmounts(
    paidBy(ctx.db, task)
      .filter(({ isReview }) => isReview)
      .map((review) => usedBy(ctx.db, review)),
  );
  const held = (whole: number | null, spent: number) =>
    Math.max(0, Math.floor((whole ?? 0) * REVIEW_SHARE) - spent);
  return {
    micros: left.micros - held(budget.micros, reviews.micros),
    tokens: left.tokens - held(budget.tokens, reviews.tokens),
  };
}
