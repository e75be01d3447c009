import type { Reason } from '@company-agents/shared/contract/common';
import { type Outcome, STATUS_BY_OUTCOME } from '@company-agents/shared/contract/runs';
import { and, eq } from 'drizzle-orm';
import { getAgent } from '../flows/org/agents.ts';
import { scheduleHeartbeat } from '../flows/org/heartbeats.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { type AgentRow, agents, projects, teams } from '../store/tables/org.ts';
import { IS_OPEN, tasks } from '../store/tables/tasks.ts';
import { finishTask } from './task-status.ts';

const BREAKER_FAILURES = 3;

export function setAgentStatus(
  ctx: Context,
  agent: AgentRow,
  status: AgentRow['status'],
  reason: Reason | null,
) {
  ctx.db
    .update(agents)
    .set({ status, statusReason: reason, failuresInARow: 0, updatedAt: ctx.now })
    .where(eq(agents.id, agent.id))
    .run();
  audit(ctx, `agent.${status === 'idle' ? 'resumed' : status}`, agent.id, { reason: reason?.code ?? null });
  scheduleHeartbeat(ctx, { ...agent, status });
  ctx.effects.needsDispatch = true;
}

/** Its reports move up to its manager, and its open tasks are cancelled: nothing is left pointing at it. */
export function terminateAgent(ctx: Context, agent: AgentRow): void {
  const { db } = ctx;
  setAgentStatus(ctx, agent, 'terminated', null);
  const { id, reportsTo } = agent;
  const moved = db
    .update(agents)
    .set({ reportsTo })
    .where(eq(agents.reportsTo, id))
    .returning({ id: agents.id });
  for (const report of moved.all()) audit(ctx, 'agent.updated', report.id, { fields: 'reportsTo' });
  db.update(teams).set({ managerAgentId: reportsTo }).where(eq(teams.managerAgentId, id)).run();
  db.update(projects).set({ leadAgentId: reportsTo }).where(eq(projects.leadAgentId, id)).run();

  const open = and(eq(tasks.assigneeAgentId, id), IS_OPEN);
  for (const task of db.select({ id: tasks.id }).from(tasks).where(open).all()) {
    finishTask(ctx, task.id, 'cancelled', {
      code: 'agent_terminated',
      message: `${agent.slug} was terminated.`,
    });
  }
}

/** The circuit breaker: an agent that a retry cannot help stops taking work until a person resumes it. */
export function noteRunOutcome(ctx: Context, agentId: string, outcome: Outcome): void {
  const status = STATUS_BY_OUTCOME[outcome];
  // A brief that does not open, or a push that is refused, says nothing about the agent.
  if ((status !== 'succeeded' && status !== 'failed') || outcome === 'refused' || outcome === 'workspace')
    return;
  const agent = getAgent(ctx.db, agentId);
  const failuresInARow = status === 'failed' ? agent.failuresInARow + 1 : 0;
  const cause = breakerCause(outcome, failuresInARow);
  if (cause && agent.status === 'idle') {
    const message = `${cause} Fix the cause, then run: company-agents agent resume ${agent.slug}`;
    setAgentStatus(ctx, agent, 'error', { code: outcome, message });
  } else if (failuresInARow !== agent.failuresInARow) {
    ctx.db.update(agents).set({ failuresInARow }).where(eq(agents.id, agentId)).run();
  }
}

function breakerCause(outcome: Outcome, failuresInARow: number): string | undefined {
  if (outcome === 'auth') return 'Its model provider refused the credentials.';
  if (outcome === 'setup') return 'Its program could not be started.';
  return failuresInARow >= BREAKER_FAILURES ? `Its last ${failuresInARow} runs failed.` : undefined;
}
