import { isFinished } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { formatMicros, usdToMicros } from '@company-agents/shared/money/amounts';
import { count, eq } from 'drizzle-orm';
import { sendEnvelope } from '../../changes/runs.ts';
import type { NewTask } from '../../changes/tasks.ts';
import { createTask } from '../../changes/tasks.ts';
import type { Context } from '../../kernel/context.ts';
import { getById } from '../../kernel/records.ts';
import { type Allowance, defaultBudgetOf, leftInTask, reservedBy } from '../../policy/funding.ts';
import { getAgent, getEmployedAgent } from '../../store/agents.ts';
import { getRun, writeRun } from '../../store/runs.ts';
import { ancestorsOf } from '../../store/subtasks.ts';
import type { RunRow } from '../../store/tables/leases.ts';
import { type AgentRow, teams } from '../../store/tables/org.ts';
import { type TaskRow, tasks } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { getTask, writeTask } from '../../store/tasks.ts';

/** With no amount named, a subtask gets this share of what its parent has left, so that there is room for more. */
const DEFAULT_SHARE = 1 / 3;

const denied = (message: string) => new ApiError('permission_denied', message);

/** Creates a task on a request. A person's subtask has a budget of its own; an agent's must be paid for. */
export function createRequestedTask(ctx: Context, request: NewTask): void {
  const { db, actor } = ctx;
  const ownTaskId = actor.type === 'agent' && actor.runId ? getRun(db, actor.runId).taskId : null;
  if (ownTaskId && (request.parentId ?? ownTaskId) !== ownTaskId)
    throw denied('parentId: a run delegates only from its own task.');
  const parentId = ownTaskId ?? request.parentId;
  const parent = parentId ? getTask(db, parentId) : undefined;
  if (request.costOwnerTeamId) getById(db, teams, request.costOwnerTeamId, 'team');

  const lineage = parent && joinFamily(ctx, parent, request);
  const payment = actor.type === 'agent' && payFor(ctx, getAgent(db, actor.id), request, parent);
  createTask(ctx, request, { ...lineage, ...payment });
}

function joinFamily(ctx: Context, parent: TaskRow, request: NewTask): TaskColumns {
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
  if (parent && !request.costOwnerTeamId) return carveFromParent(ctx, delegator, parent, asked, standard);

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

function carveFromParent(
  ctx: Context,
  delegator: AgentRow,
  parent: TaskRow,
  asked: { micros: number | null; tokens: number | null },
  standard: Allowance,
): TaskColumns {
  const run = parent.activeRunId ? getRun(ctx.db, parent.activeRunId) : undefined;
  const left = run ? leftInRun(run) : leftInTask(ctx, parent, delegator);
  const share = (available: number, most: number | null) =>
    Math.min(Math.floor(available * DEFAULT_SHARE), most ?? available);
  const micros = asked.micros ?? share(left.micros, standard.micros);
  const tokens = asked.tokens ?? (Number.isFinite(left.tokens) ? share(left.tokens, standard.tokens) : null);
  // The parent must keep something, or it could never read the results.
  if (micros <= 0 || micros >= left.micros || (tokens ?? 0) >= left.tokens) {
    const tokensLeft = Number.isFinite(left.tokens) ? ` and ${left.tokens} tokens` : '';
    const message = `A subtask's budget must be above zero and below what its parent has left: ${formatMicros(Math.max(0, left.micros))}${tokensLeft}.`;
    throw new ApiError('budget_exceeded', message);
  }
  if (run) {
    const envelopeTokens = run.envelopeTokens === null ? null : run.envelopeTokens - (tokens ?? 0);
    const smaller = { envelopeMicros: run.envelopeMicros - micros, envelopeTokens };
    writeRun(ctx, run.id, smaller);
    sendEnvelope(ctx, { ...run, ...smaller });
  }
  return {
    paidByParent: true,
    budgetMicros: micros,
    budgetTokens: tokens,
    costOwnerTeamId: parent.costOwnerTeamId ?? delegator.teamId,
  };
}

function leftInRun(run: RunRow) {
  const { micros, tokens } = reservedBy(run);
  return { micros, tokens: run.envelopeTokens === null ? Number.POSITIVE_INFINITY : tokens };
}
