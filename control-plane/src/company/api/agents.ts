import type { agent } from '@company-agents/shared/contract/agents';
import { ApiError } from '@company-agents/shared/errors';
import { microsToCents, microsToUsd } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { setAgentStatus } from '../changes/agents.ts';
import { changeAgent, hireAgent, terminateAgent } from '../flows/org/agents.ts';
import type { Context } from '../kernel/context.ts';
import { findById, getBySlug, iso, isoOrNull, listPage } from '../kernel/records.ts';
import { checkMayHire } from '../policy/org-rights.ts';
import { getAgent, getEmployedAgent } from '../store/agents.ts';
import { capsFor, describeExhausted, findCap, isExhausted } from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { activeRuns, newestRunOf } from '../store/runs.ts';
import { type AgentRow, agents } from '../store/tables/org.ts';
import { spentInWindow } from '../store/totals.ts';
import type { Handlers } from './route-handlers.ts';

const named = ({ db, actor }: Context, { agentId }: { agentId: string }) =>
  getBySlug(db, agents, agentId === 'me' && actor.type === 'agent' ? actor.id : agentId, 'agent');
const viewById = (ctx: Context, id: string) => agentViewer(ctx)(getAgent(ctx.db, id));

export const agentHandlers = {
  'agents.create'(ctx, { body }) {
    checkMayHire(ctx, body);
    return agentViewer(ctx)(findById(ctx.db, agents, body.id) ?? hireAgent(ctx, body));
  },

  'agents.list': (ctx, { query }) => listPage(ctx.db, agents, query, 'oldest first').map(agentViewer(ctx)),
  'agents.get': (ctx, { params }) => agentViewer(ctx)(named(ctx, params)),
  'agents.update': (ctx, { params, body }) => agentViewer(ctx)(changeAgent(ctx, named(ctx, params).id, body)),

  'agents.pause'(ctx, { params }) {
    const agent = getEmployedAgent(ctx.db, named(ctx, params).id);
    const reason = { code: 'manual', message: 'A person paused it.' };
    if (agent.statusReason?.code !== reason.code) setAgentStatus(ctx, agent, 'paused', reason);
    return viewById(ctx, agent.id);
  },

  'agents.resume'(ctx, { params }) {
    const agent = getEmployedAgent(ctx.db, named(ctx, params).id);
    const spent = capsFor(ctx, [agent.id]).find(isExhausted);
    if (spent) throw new ApiError('budget_exceeded', `${describeExhausted(ctx, spent)} Raise it first.`);
    if (agent.status !== 'idle') setAgentStatus(ctx, agent, 'idle', null);
    return viewById(ctx, agent.id);
  },

  'agents.terminate'(ctx, { params }) {
    const agent = named(ctx, params);
    if (agent.status !== 'terminated') terminateAgent(ctx, agent);
    return viewById(ctx, agent.id);
  },
} satisfies Partial<Handlers>;

export function agentViewer(ctx: Context): (row: AgentRow) => Wire<typeof agent> {
  const running = new Set(
    activeRuns(ctx.db)
      .filter(({ stage }) => !stage)
      .map((run) => run.agentId),
  );
  return ({
    seq,
    failuresInARow,
    heartbeatDue,
    heartbeatTaskId,
    nextHeartbeatAt,
    schedule,
    loop,
    taskBudgetMicros,
    ...row
  }) => ({
    ...row,
    companyId: profileOf(ctx).id,
    status: row.status === 'idle' && running.has(row.id) ? 'running' : row.status,
    runtimeConfig: { schedule, loop },
    taskBudgetUsd: taskBudgetMicros === null ? null : microsToUsd(taskBudgetMicros),
    budgetMonthlyCents: microsToCents(findCap(ctx, row.id, 'month')?.capMicros ?? 0),
    spentMonthlyCents: microsToCents(
      spentInWindow(ctx, { scope: 'agent', scopeId: row.id, window: 'month' }).micros,
    ),
    // Work that was assigned wakes it as a heartbeat does.
    lastHeartbeatAt: isoOrNull(
      Math.max(row.lastHeartbeatAt ?? 0, newestRunOf(ctx.db, row.id)?.createdAt ?? 0) || null,
    ),
    nextHeartbeatAt: isoOrNull(nextHeartbeatAt),
    createdAt: iso(row.createdAt),
    updatedAt: iso(row.updatedAt),
  });
}
