import { isFinished } from '@company-agents/shared/contract/choices';
import type { Wake } from '@company-agents/shared/contract/heartbeats';
import { asc, isNotNull, lte } from 'drizzle-orm';
import { scheduleHeartbeat } from '../../changes/agents.ts';
import type { Context } from '../../kernel/context.ts';
import { whyUnavailable } from '../../policy/assess.ts';
import { CapacitySnapshot } from '../../policy/capacity.ts';
import { writeAgent } from '../../store/agents.ts';
import { anyQueuedId } from '../../store/queue.ts';
import { activeRuns } from '../../store/runs.ts';
import { type AgentRow, agents } from '../../store/tables/org.ts';
import { getTask } from '../../store/tasks.ts';

/** The control plane cannot seal a task, so it asks a machine to make one. Missed heartbeats are not made up. */
export function fireHeartbeats(ctx: Context): void {
  const { db, now } = ctx;
  for (const agent of db.select().from(agents).where(lte(agents.nextHeartbeatAt, now)).all()) {
    scheduleHeartbeat(ctx, agent);
    if (whyNoHeartbeat(ctx, agent)) continue;
    const runner = new CapacitySnapshot(ctx).online.find(({ offer }) => offer.slots > 0);
    // With nobody to ask, the timer stops until a machine connects.
    writeAgent(ctx, agent.id, { heartbeatDue: true, ...(!runner && { nextHeartbeatAt: null }) });
    if (runner) ctx.effects.send(runner.id, { type: 'heartbeat', agentId: agent.id });
  }
  const scheduled = db
    .select({ at: agents.nextHeartbeatAt })
    .from(agents)
    .where(isNotNull(agents.nextHeartbeatAt));
  const next = scheduled.orderBy(asc(agents.nextHeartbeatAt)).limit(1).get();
  if (next?.at) ctx.effects.wakeAt(next.at);
}

export function whyNoHeartbeat(ctx: Context, agent: AgentRow): Wake | undefined {
  if (agent.status !== 'idle')
    return {
      status: 'skipped',
      taskId: null,
      reason: whyUnavailable(new CapacitySnapshot(ctx), agent) ?? null,
    };
  const last = agent.heartbeatTaskId ? getTask(ctx.db, agent.heartbeatTaskId) : undefined;
  const running = activeRuns(ctx.db).find((run) => run.agentId === agent.id && !run.stopping);
  const taskId =
    running?.taskId ??
    anyQueuedId(ctx.db, agent.id) ??
    (last?.assigneeAgentId === agent.id && !isFinished(last.status) ? last.id : undefined);
  return taskId ? { status: 'coalesced', taskId, reason: null } : undefined;
}
