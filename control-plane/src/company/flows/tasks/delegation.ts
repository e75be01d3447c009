import { isFinished } from '@company-agents/shared/contract/choices';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { formatMicros, usdToMicros } from '@company-agents/shared/money/amounts';
import { count, eq } from 'drizzle-orm';
import type { NewTask } from '../../changes/tasks.ts';
import { checkKnowsRepository, createTask } from '../../changes/tasks.ts';
import type { Context } from '../../kernel/context.ts';
import { getById } from '../../kernel/records.ts';
import { whyNoJoining, whyNoOffspring } from '../../policy/stopped-work.ts';
import type { Allowance } from '../../policy/task-budgets.ts';
import { defaultBudgetOf } from '../../policy/task-budgets.ts';
import { getAgent, getEmployedAgent } from '../../store/agents.ts';
import { getRun } from '../../store/runs.ts';
import { ancestorsOf } from '../../store/subtasks.ts';
import { type AgentRow, teams } from '../../store/tables/org.ts';
import { type TaskRow, tasks } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { getTask, writeTask } from '../../store/tasks.ts';
import { carve, defaultShare, leftToGive } from './carve.ts';

const denied = (message: string) => new ApiError('permission_denied', message);

/** Creates a task on a request. A person's subtask has a budget of its own; an agent's must be paid for. */
export function createRequestedTask(ctx: Context, request: NewTask): void {
  const { db, actor } = ctx;
  const ownTaskId = actor.type === 'agent' && actor.runId ? getRun(db, actor.runId).taskId : null;
  if (ownTaskId && (request.parentId ?? ownTaskId) !== ownTaskId)
    throw denied('parentId: a run delegates only from its own task.');
  const parentId = ownTaskId ?? request.parentId;
  const parent = parentId ? getTask(db, parentId) : undefined;
  if (actor.type === 'member') checkKnowsRepository(db, request);
  if (parent?.workPlan && request.work === undefined)
    throw new ApiError(
      'version_mismatch',
      'Its parent is on a repository. Upgrade company-agents on this machine.',
    );
  if (request.costOwnerTeamId) getById(db, teams, request.costOwnerTeamId, 'team');

  const lineage = parent && joinFamily(ctx, parent, request);
  const payment = actor.type === 'agent' && payFor(ctx, getAgent(db, actor.id), request, parent);
  createTask(ctx, request, { ...lineage, ...payment });
}

function joinFamily(ctx: Context, parent: TaskRow, request: NewTask): TaskColumns {
  const stopped =
    whyNoOffspring(ctx.db, parent) ?? (request.workPlan?.joinsParent && whyNoJoining(ctx.db, parent));
  if (stopped) throw new ApiError('conflict', `Task ${parent.seq} can have no new subtask. ${stopped}`);
  const tooMany = (message: string) => new ApiError('too_large', message);
  if (ancestorsOf(ctx.db, parent).length >= LIMITS.delegationDepth) {
    throw tooMany(`Subtasks can nest ${LIMITS.delegationDepth} deep, and no deeper. Do this one yourself.`);
  }
  if (parent.subtaskCount >= LIMITS.subtasks)
    throw tooMany(`A task can have ${LIMITS.subtasks} subtasks, and no more.`);
  const rootId = parent.rootId ?? parent.id;
  if (
    (ctx.db.select({ n: count() }).from(tasks).where(eq(tasks.rootId, rootId)).get()?.n ?? 0) >=
    LIMITS.taskTree
  ) {
    throw tooMany(`One piece of work can grow to ${LIMITS.taskTree} tasks, and no more.`);
  }
  writeTask(ctx, parent.id, { subtaskCount: parent.subtaskCount + 1 });
  const { workflowId, workflowRunId } = parent;
  return {
    parentId: parent.id,
    rootId,
    projectId: request.projectId ?? parent.projectId,
    workflowId,
    workflowRunId,
  };
}

function payFor(
  ctx: Context,
  delegator: AgentRow,
  request: NewTask,
  parent: TaskRow | undefined,
): TaskColumns {
  if (!request.assigneeAgentId)
    throw new ApiError('invalid_request', 'assigneeAgentId: say which agent is to do it.');
  if (parent && (parent.assigneeAgentId !== delegator.id || isFinished(parent.status))) {
    throw denied('parentId: an agent delegates only from an open task of its own.');
  }
  if (parent && (request.projectId ?? parent.projectId) !== parent.projectId) {
    throw denied("projectId: a subtask stays in its parent's project.");
  }
  const standard = defaultBudgetOf(ctx, getEmployedAgent(ctx.db, request.assigneeAgentId));
  const asked = {
    micros: request.budgetUsd === null ? null : usdToMicros(request.budgetUsd),
    tokens: request.budgetTokens,
  };
  if (parent && !request.costOwnerTeamId) return carveSubtask(ctx, delegator, parent, asked, standard);

  if (request.costOwnerTeamId) checkAgreement(ctx, delegator, request.costOwnerTeamId);
  // This money comes from no envelope, so an agent does not get to name the sum.
  if (
    (asked.micros ?? 0) > standard.micros ||
    (asked.tokens ?? 0) > (standard.tokens ?? Number.POSITIVE_INFINITY)
  ) {
    throw denied(
      `budget: an agent can ask for no more than the assignee's task budget, ${formatMicros(standard.micros)}.`,
    );
  }
  return { costOwnerTeamId: request.costOwnerTeamId ?? delegator.teamId };
}

function checkAgreement({ db }: Context, delegator: AgentRow, teamId: string): void {
  const team = getById(db, teams, teamId, 'team');
  if (delegator.teamId && team.paysForTeamIds.includes(delegator.teamId)) return;
  const message = `Team ${team.slug} has no agreement to pay for work from ${delegator.slug}'s team. Leave out costOwner to pay from your own budget.`;
  throw new ApiError('cost_owner_unauthorized', message);
}

function carveSubtask(
  ctx: Context,
  delegator: AgentRow,
  parent: TaskRow,
  asked: Asked,
  standard: Allowance,
): TaskColumns {
  const left = leftToGive(ctx, parent);
  const share = defaultShare(left, standard);
  const budget = { micros: asked.micros ?? share.micros, tokens: asked.tokens ?? share.tokens };
  // The parent must keep something, or it could never read the results.
  if (budget.micros <= 0 || budget.micros >= left.micros || (budget.tokens ?? 0) >= left.tokens) {
    const tokensLeft = Number.isFinite(left.tokens) ? ` and ${left.tokens} tokens` : '';
    const message = `A subtask's budget must be above zero and below what its parent has left: ${formatMicros(Math.max(0, left.micros))}${tokensLeft}.`;
    throw new ApiError('budget_exceeded', message);
  }
  return carve(ctx, parent, delegator, budget);
}

type Asked = { micros: number | null; tokens: number | null };
