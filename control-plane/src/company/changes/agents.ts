import type { Reason } from '@company-agents/shared/contract/common';
import { type Outcome, STATUS_BY_OUTCOME } from '@company-agents/shared/contract/runs';
import { eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { updateRecord } from '../kernel/records.ts';
import { getAgent, writeAgent } from '../store/agents.ts';
import { type AgentRow, agents } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';

const BREAKER_FAILURES = 3;

export function setAgentStatus(
  ctx: Context,
  agent: AgentRow,
  status: AgentRow['status'],
  reason: Reason | null,
) {
  updateRecord(ctx.db, agents, agent.id, {
    status,
    statusReason: reason,
    failuresInARow: 0,
    updatedAt: ctx.now,
  });
  audit(ctx, `agent.${status === 'idle' ? 'resumed' : status}`, agent.id, { reason: reason?.code ?? null });
  scheduleHeartbeat(ctx, { ...agent, status });
  ctx.effects.needsDispatch = true;
}

/**
 * The circuit breaker: an agent that a retry cannot help stops taking work until a person resumes it.
 * `retrying` is the run's task, if that will be tried again.
 */
export function noteRunOutcome(ctx: Context, agentId: string, outcome: Outcome, retrying?: TaskRow): void {
  const status = STATUS_BY_OUTCOME[outcome];
  // A brief that does not open, or a push that is refused, says nothing about the agent.
  if (
    (status !== 'succeeded' && status !== 'failed') ||
    outcome === 'refused' ||
    outcome === 'workspace' ||
    outcome === 'rework'
  )
    return;
  const agent = getAgent(ctx.db, agentId);
  // An agent that says that it could not do a task is working as it should.
  const failuresInARow = status === 'failed' && outcome !== 'failed' ? agent.failuresInARow + 1 : 0;
  // A task that is allowed more attempts than the breaker gets them all.
  const ownAttempts = retrying && failuresInARow <= retrying.attempts + 1;
  const cause = !ownAttempts && breakerCause(outcome, failuresInARow);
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

/**
 * Sets when an agent's next interval heartbeat falls. Tasks are pushed to agents as they come, so a
 * timer is only for a standing instruction: without one there is no deadline at all.
 */
export function scheduleHeartbeat(
  ctx: Context,
  { id, schedule, loop, status, nextHeartbeatAt, heartbeatDue }: AgentRow,
): void {
  const next = schedule.enabled && loop && status === 'idle' ? ctx.now + schedule.intervalSec * 1000 : null;
  if (next !== nextHeartbeatAt || heartbeatDue)
    writeAgent(ctx, id, { nextHeartbeatAt: next, heartbeatDue: false });
  if (next) ctx.effects.wakeAt(next);
}

/** Hands a machine that has just offered slots the heartbeats that fell while none could take them. */
export function sendDueHeartbeats(ctx: Context, runnerId: string): void {
  for (const { id } of ctx.db
    .select({ id: agents.id })
    .from(agents)
    .where(eq(agents.heartbeatDue, true))
    .all()) {
    ctx.effects.send(runnerId, { type: 'heartbeat', agentId: id });
  }
}
