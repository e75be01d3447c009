import type { Wake } from '@company-agents/shared/contract/heartbeats';
import { ApiError } from '@company-agents/shared/errors';
import { and, asc, eq, inArray, isNotNull, lte, or } from 'drizzle-orm';
import { createTask, TASK_DEFAULTS } from '../../changes/tasks.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context, Handlers } from '../../kernel/context.ts';
import { getBySlug } from '../../kernel/records.ts';
import { whyUnavailable } from '../../policy/assess.ts';
import { Floor } from '../../policy/capacity.ts';
import { type AgentRow, agents } from '../../store/tables/org.ts';
import { IS_OPEN, tasks } from '../../store/tables/tasks.ts';
import { getAgent } from './agents.ts';

const skipped = (code: string, message: string): Wake => ({
  status: 'skipped',
  taskId: null,
  reason: { code, message },
});

export const heartbeatHandlers = {
  'heartbeats.start'(ctx, { params, body: { source, task } }) {
    const agent = getAgent(ctx.db, params.agentId);
    if (source === 'interval' && !agent.heartbeatDue) return skipped('not_due', 'No heartbeat is due.');
    if (source === 'interval') scheduleHeartbeat(ctx, agent);
    const instead = whyNoHeartbeat(ctx, agent);
    if (instead) return instead;
    if (!task)
      return skipped('no_work', `${agent.slug} has no task and no loop instruction, so nothing was started.`);

    createTask(ctx, { ...TASK_DEFAULTS, ...task, assigneeAgentId: agent.id });
    write(ctx, agent.id, { heartbeatTaskId: task.id, lastHeartbeatAt: ctx.now });
    audit(ctx, 'agent.heartbeat', agent.id, { source, taskId: task.id });
    return { status: 'started', taskId: task.id, reason: null };
  },

  'heartbeats.report'(ctx, { params }) {
    const { db, actor } = ctx;
    const own = actor.type === 'agent' ? actor.id : undefined;
    const { id } = getBySlug(db, agents, (params.agentId === 'me' && own) || params.agentId, 'agent');
    if (own && own !== id)
      throw new ApiError('permission_denied', 'An agent can report only its own heartbeat.');
    write(ctx, id, { lastHeartbeatAt: ctx.now });
    audit(ctx, 'agent.heartbeat', id, { source: 'reported' });
    return { ok: true };
  },
} satisfies Partial<Handlers>;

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
    write(ctx, id, { nextHeartbeatAt: next, heartbeatDue: false });
  if (next) ctx.effects.wakeAt(next);
}

/** The control plane cannot seal a task, so it asks a machine to make one. Missed heartbeats are not made up. */
export function fireHeartbeats(ctx: Context): void {
  const { db, now } = ctx;
  for (const agent of db.select().from(agents).where(lte(agents.nextHeartbeatAt, now)).all()) {
    scheduleHeartbeat(ctx, agent);
    if (whyNoHeartbeat(ctx, agent)) continue;
    const runner = new Floor(ctx).online.find(({ offer }) => offer.slots > 0);
    // With nobody to ask, the timer stops until a machine connects.
    write(ctx, agent.id, { heartbeatDue: true, ...(!runner && { nextHeartbeatAt: null }) });
    if (runner) ctx.effects.send(runner.id, { type: 'heartbeat', agentId: agent.id });
  }
  const scheduled = db
    .select({ at: agents.nextHeartbeatAt })
    .from(agents)
    .where(isNotNull(agents.nextHeartbeatAt));
  const next = scheduled.orderBy(asc(agents.nextHeartbeatAt)).limit(1).get();
  if (next?.at) ctx.effects.wakeAt(next.at);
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

function whyNoHeartbeat(ctx: Context, agent: AgentRow): Wake | undefined {
  if (agent.status !== 'idle')
    return { status: 'skipped', taskId: null, reason: whyUnavailable(new Floor(ctx), agent) ?? null };
  const active = and(inArray(tasks.status, ['todo', 'in_progress']), eq(tasks.held, false));
  const lastStillOpen = and(
    inArray(tasks.status, ['todo', 'blocked']),
    eq(tasks.id, agent.heartbeatTaskId ?? ''),
  );
  const open = and(IS_OPEN, eq(tasks.assigneeAgentId, agent.id), or(active, lastStillOpen));
  const work = ctx.db.select({ id: tasks.id }).from(tasks).where(open).limit(1).get();
  return work && { status: 'coalesced', taskId: work.id, reason: null };
}

function write({ db }: Context, id: string, columns: Partial<AgentRow>): void {
  db.update(agents).set(columns).where(eq(agents.id, id)).run();
}
