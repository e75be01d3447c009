import type { approvalRequest } from '@company-agents/shared/contract/approvals';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { and, count, eq } from 'drizzle-orm';
import { requestApproval, taskTopUpKey } from '../changes/approvals.ts';
import type { Context } from '../kernel/context.ts';
import { getEmployedAgent } from '../store/agents.ts';
import { getRun } from '../store/runs.ts';
import { type ApprovalRow, approvals } from '../store/tables/approvals.ts';
import { getTask } from '../store/tasks.ts';

type Request = Wire<typeof approvalRequest>;

const ASKS: Record<Request['type'], string> = {
  action: 'waits for a yes before an action',
  request: 'asks for approval',
  question: 'has a question',
  hire_agent: 'asks to hire an agent',
  budget_top_up: 'asks for more budget',
};

/** A request that an agent makes, or that a person makes for one. */
export function fileRequest(ctx: Context, { id, type, payload, topUp, ...named }: Request): ApprovalRow {
  const { db, actor } = ctx;
  const runId = actor.type === 'agent' ? actor.runId : null;
  const agentId = actor.type === 'agent' ? actor.id : named.requestedByAgentId;
  if ((named.requestedByAgentId ?? agentId) !== agentId) {
    throw new ApiError('permission_denied', 'requestedByAgentId: an agent can ask only in its own name.');
  }
  const agent = agentId ? getEmployedAgent(db, agentId) : undefined;
  const taskId = runId ? getRun(db, runId).taskId : named.taskId;
  const task = taskId ? getTask(db, taskId) : undefined;
  if (task && actor.type === 'agent' && task.assigneeAgentId !== actor.id) {
    throw new ApiError('permission_denied', 'taskId: an agent can ask only about its own task.');
  }
  if ((type === 'budget_top_up') !== Boolean(topUp) || (topUp && !task)) {
    throw new ApiError(
      'invalid_request',
      'A budget_top_up needs topUp and a task, and no other type takes topUp.',
    );
  }
  if (agent) checkRoomToAsk(ctx, agent.id);

  return requestApproval(ctx, {
    id,
    type,
    payload,
    taskId,
    requestedByAgentId: agentId,
    summary: `${agent?.slug ?? 'A person'} ${ASKS[type]}${task ? `, on task ${task.seq}` : ''}.`,
    // An action is held by one process, so a yes means nothing once that run is over.
    runId: type === 'action' ? runId : null,
    ...(topUp && task && { topUp: { ...topUp, cap: null }, key: taskTopUpKey(task.id) }),
  });
}

export function checkRoomToAsk({ db }: Context, agentId: string): void {
  const pending = and(eq(approvals.status, 'pending'), eq(approvals.requestedByAgentId, agentId));
  if ((db.select({ n: count() }).from(approvals).where(pending).get()?.n ?? 0) < LIMITS.pendingRequests)
    return;
  throw new ApiError('rate_limited', `An agent may have ${LIMITS.pendingRequests} requests pending at once.`);
}
