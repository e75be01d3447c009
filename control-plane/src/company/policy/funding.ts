import { usdToMicros } from '@company-agents/shared/money/amounts';
import { totalTokens } from '@company-agents/shared/money/usage';
import type { Context } from '../kernel/context.ts';
import {
  type Amounts,
  capsFor,
  describeCap,
  describeExhausted,
  describeSpending,
  isExhausted,
  leftIn,
} from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { clientIdOf } from '../store/projects.ts';
import { delegatedBy } from '../store/subtasks.ts';
import type { RunRow } from '../store/tables/leases.ts';
import type { CapRow } from '../store/tables/ledger.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import type { WaitReason } from './wait-reasons.ts';

/** Everyone a cost is attributed to. */
export type Payers = Pick<
  RunRow,
  'agentId' | 'teamId' | 'projectId' | 'clientId' | 'workflowId' | 'workflowRunId'
>;

export interface Allowance {
  micros: number;
  tokens: number | null;
}

export type Funding =
  | { verdict: 'grant'; allowance: Allowance }
  | { verdict: 'wait'; reason: WaitReason }
  /** `cap` is the spent one; null means the task's own budget. */
  | { verdict: 'block'; reason: WaitReason; cap: CapRow | null };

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

/** The budget of an agent's tasks: its own default, or else the company's. */
export function defaultBudgetOf(ctx: Context, agent: AgentRow): Allowance {
  const { settings } = profileOf(ctx);
  return {
    micros: agent.taskBudgetMicros ?? usdToMicros(settings.taskBudgetUsd),
    tokens: agent.taskBudgetTokens ?? settings.taskBudgetTokens,
  };
}

export function taskBudgetOf(ctx: Context, task: TaskRow, agent: AgentRow): Allowance {
  const standard = defaultBudgetOf(ctx, agent);
  return { micros: task.budgetMicros ?? standard.micros, tokens: task.budgetTokens ?? standard.tokens };
}

/** What a task has spent itself, and given to its subtasks. */
function usedBy({ db }: Context, task: TaskRow): Amounts {
  const delegated = delegatedBy(db, task);
  return { micros: task.spentMicros + delegated.micros, tokens: task.spentTokens + delegated.tokens };
}

export function leftInTask(ctx: Context, task: TaskRow, agent: AgentRow): Amounts {
  const [budget, used] = [taskBudgetOf(ctx, task, agent), usedBy(ctx, task)];
  return {
    micros: budget.micros - used.micros,
    tokens: (budget.tokens ?? Number.POSITIVE_INFINITY) - used.tokens,
  };
}

/** The unspent part of a running run's envelope. */
export function reservedBy(run: RunRow): Amounts {
  return {
    micros: Math.max(0, run.envelopeMicros - run.spentMicros),
    tokens: Math.max(0, (run.envelopeTokens ?? 0) - totalTokens(run)),
  };
}

export function reservedIn(ctx: Context, running: RunRow[], scopeId: string): Amounts {
  const held = running.filter((run) => scopeIdsOf(ctx, run).includes(scopeId)).map(reservedBy);
  return {
    micros: held.reduce((sum, { micros }) => sum + micros, 0),
    tokens: held.reduce((sum, { tokens }) => sum + tokens, 0),
  };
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
  const own = leftInTask(ctx, task, agent);
  if (own.micros <= 0 || own.tokens <= 0) {
    const spending = describeSpending(usedBy(ctx, task), own);
    return {
      verdict: 'block',
      cap: null,
      reason: { code: 'budget_task', message: `The task budget is spent: ${spending}.` },
    };
  }
  const cap = outer.find(isExhausted);
  if (cap)
    return {
      verdict: 'block',
      cap,
      reason: { code: `budget_${cap.scope}`, message: describeExhausted(ctx, cap) },
    };

  const lefts = [own, ...outer.map(leftIn)];
  const micros = Math.min(...lefts.map((left) => left.micros));
  const tokens = Math.min(...lefts.map((left) => left.tokens));
  const crowded = outer.find((each) => {
    const [left, reserved] = [leftIn(each), reservedIn(ctx, running, each.scopeId)];
    return micros > left.micros - reserved.micros || tokens > left.tokens - reserved.tokens;
  });
  if (crowded) {
    const message = `Running work has reserved what it needs of the ${describeCap(ctx, crowded)}.`;
    return { verdict: 'wait', reason: { code: `reserved_${crowded.scope}`, message } };
  }
  return { verdict: 'grant', allowance: { micros, tokens: Number.isFinite(tokens) ? tokens : null } };
}
