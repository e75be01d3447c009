import type { Wake } from '@company-agents/shared/contract/heartbeats';
import { ApiError } from '@company-agents/shared/errors';
import { scheduleHeartbeat } from '../changes/agents.ts';
import { createTask, TASK_DEFAULTS } from '../changes/tasks.ts';
import { whyNoHeartbeat } from '../flows/org/heartbeats.ts';
import { audit } from '../kernel/audit.ts';
import { getBySlug } from '../kernel/records.ts';
import { getAgent, writeAgent } from '../store/agents.ts';
import { agents } from '../store/tables/org.ts';
import type { Handlers } from './route-handlers.ts';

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
    writeAgent(ctx, agent.id, { heartbeatTaskId: task.id, lastHeartbeatAt: ctx.now });
    audit(ctx, 'agent.heartbeat', agent.id, { source, taskId: task.id });
    return { status: 'started', taskId: task.id, reason: null };
  },

  'heartbeats.report'(ctx, { params }) {
    const { db, actor } = ctx;
    const own = actor.type === 'agent' ? actor.id : undefined;
    const { id } = getBySlug(db, agents, (params.agentId === 'me' && own) || params.agentId, 'agent');
    if (own && own !== id)
      throw new ApiError('permission_denied', 'An agent can report only its own heartbeat.');
    writeAgent(ctx, id, { lastHeartbeatAt: ctx.now });
    audit(ctx, 'agent.heartbeat', id, { source: 'reported' });
    return { ok: true };
  },
} satisfies Partial<Handlers>;
