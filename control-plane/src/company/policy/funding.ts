import type { Context } from '../kernel/context.ts';
import {
  type Amounts,
  capsFor,
  describeCap,
  describeExhausted,
  describeSpending,
  fallsShort,
  isExhausted,
  leftIn,
} from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { clientIdOf } from '../store/projects.ts';
import type { RunRow } from '../store/tables/leases.ts';
import type { CapRow } from '../store/tables/ledger.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import type { Allowance } from './task-budgets.ts';
import { leftForAuthor, needsOf, reservedBy, sharedBudgetsOf, sumAmounts, usedBy } from './task-budgets.ts';
import type { WaitReason } from './wait-reasons.ts';

/** Everyone a cost is attributed to. */
export type Payers = Pick<
  RunRow,
  'agentId' | 'teamId' | 'projectId' | 'clientId' | 'workflowId' | 'workflowRunId'
>;

export type Funding =
  | { verdict: 'grant'; allowance: Allowance }
  | { verdict: 'wait'; reason: WaitReason }
  /** `cap` is the spent one; null means the task's own budget. */
  | { verdict: 'block'; reason: WaitReason; cap: CapRow | null; left: Amounts };

export function payersOf(ctx: Context, task: TaskRow, agent: AgentRow): Payers {
  const { projectId, workflowId, workflowRunId } = task;
  return {
    agentId: agent.id,
    teamId: task.costOwnerTeamId ?? agent.teamId,
    projectId,
    clientId: clientIdOf(ctx, projectId),
    workflowId,
    workflowRunId,
  };
}

export function scopeIdsOf(ctx: Context, { teamId, agentId, workflowId, workflowRunId }: Payers): string[] {
  return [profileOf(ctx).id, teamId, agentId, workflowId, workflowRunId].filter((id) => id !== null);
}

export function reservedIn(ctx: Context, running: RunRow[], scopeId: string): Amounts {
  return sumAmounts(running.filter((run) => scopeIdsOf(ctx, run).includes(scopeId)).map(reservedBy));
}

/**
 * The envelope that a task can be granted. Money that is really gone shrinks it or blocks the task;
 * money that is only reserved by `running` may come back, so the task waits for it.
 */
export function fund(
  ctx: Context,
  running: RunRow[],
  task: TaskRow,
  agent: AgentRow,
  payers: Payers = payersOf(ctx, task, agent),
): Funding {
  const outer = capsFor(ctx, scopeIdsOf(ctx, payers));
  // Checking and landing call no model.
  if (task.stage) return { verdict: 'grant', allowance: { micros: 0, tokens: null } };
  const own = leftForAuthor(ctx, task);
  const shared = sharedBudgetsOf(ctx, task);
  const needs = needsOf(ctx.db, task);
  const spentTask = fallsShort(own, needs)
    ? { payer: task, spent: usedBy(ctx.db, task), left: own }
    : shared.find(({ left }) => fallsShort(left, needs));
  if (spentTask) {
    const whose =
      spentTask.payer === task
        ? 'The task budget'
        : `The budget of task ${spentTask.payer.seq}, which pays for it,`;
    const held = task.workPlan?.reviewerAgentId ? ' A further share is held for its review.' : '';
    const message = `${whose} is spent: ${describeSpending(spentTask.spent, spentTask.left, needs)}.${held}`;
    return { verdict: 'block', cap: null, left: spentTask.left, reason: { code: 'budget_task', message } };
  }
  const cap = outer.find(isExhausted) ?? outer.map((each) => ({ ...each, needs })).find(isExhausted);
  if (cap)
    return {
      verdict: 'block',
      cap,
      left: leftIn(cap),
      reason: { code: `budget_${cap.scope}`, message: describeExhausted(ctx, cap) },
    };

  const lefts = [own, ...shared.map(({ left }) => left), ...outer.map(leftIn)];
  const micros = Math.min(...lefts.map((left) => left.micros));
  const tokens = Math.min(...lefts.map((left) => left.tokens));
  const exceeds = (left: Amounts, reserved: Amounts) =>
    micros > left.micros - reserved.micros || tokens > left.tokens - reserved.tokens;
  const crowded = outer.find((each) => exceeds(leftIn(each), reservedIn(ctx, running, each.scopeId)));
  if (crowded) {
    const message = `Running work has reserved what it needs of the ${describeCap(ctx, crowded)}.`;
    return { verdict: 'wait', reason: { code: `reserved_${crowded.scope}`, message } };
  }
  const busy = shared.find(({ left, taskIds }) =>
    exceeds(left, sumAmounts(running.filter((run) => taskIds.includes(run.taskId)).map(reservedBy))),
  );
  if (busy) {
    const message = `Running work has reserved what it needs of the budget of task ${busy.payer.seq}.`;
    return { verdict: 'wait', reason: { code: 'reserved_task', message } };
  }
  return { verdict: 'grant', allowance: { micros, tokens: Number.isFinite(tokens) ? tokens : null } };
}
