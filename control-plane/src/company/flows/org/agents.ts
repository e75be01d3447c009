import { ApiError } from '@company-agents/shared/errors';
import { centsToMicros, usdToMicros } from '@company-agents/shared/money/amounts';
import { slugify } from '@company-agents/shared/text';
import { and, eq } from 'drizzle-orm';
import { scheduleHeartbeat, setAgentStatus } from '../../changes/agents.ts';
import { setCap } from '../../changes/caps.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context, Database } from '../../kernel/context.ts';
import { checkSlugFree, fieldNames, freeSlug, getById, updateRecord } from '../../kernel/records.ts';
import type { AgentChanges, NewAgent } from '../../store/agents.ts';
import { chainOfCommand, getAgent, getEmployedAgent } from '../../store/agents.ts';
import { capsFor, findCap } from '../../store/caps.ts';
import { inheritPolicy } from '../../store/memory.ts';
import { type AgentRow, agents, projects, teams } from '../../store/tables/org.ts';
import { IS_OPEN, tasks } from '../../store/tables/tasks.ts';
import { touchWaitingTasks } from '../../store/tasks.ts';
import { finishTask } from '../tasks/finish.ts';

export function hireAgent(ctx: Context, hire: NewAgent): AgentRow {
  const { db, now } = ctx;
  checkPosition(db, hire.id, hire);
  const slug = hire.slug ?? freeSlug(db, agents, slugify(hire.name) || 'agent');
  const values = {
    ...hire,
    ...hire.runtimeConfig,
    ...storedBudget(hire),
    slug,
    createdAt: now,
    updatedAt: now,
  };
  db.insert(agents).values(values).run();
  if (ctx.actor.type === 'agent') inheritPolicy(db, hire.id, ctx.actor.id);
  audit(ctx, 'agent.hired', hire.id, { slug, adapterType: hire.adapterType, reportsTo: hire.reportsTo });
  if (hire.budgetMonthlyCents) setMonthlyCap(ctx, hire.id, hire.budgetMonthlyCents);
  if (ctx.actor.type === 'agent') inheritCaps(ctx, hire.id, ctx.actor.id);
  const hired = getAgent(db, hire.id);
  scheduleHeartbeat(ctx, hired);
  return hired;
}

export function changeAgent(ctx: Context, id: string, changes: AgentChanges): AgentRow {
  const { db, now } = ctx;
  getEmployedAgent(db, id);
  checkPosition(db, id, changes);
  audit(ctx, 'agent.updated', id, { fields: fieldNames(changes) });
  const { runtimeConfig, taskBudgetUsd: _, budgetMonthlyCents, ...columns } = changes;
  updateRecord(db, agents, id, { ...columns, ...runtimeConfig, ...storedBudget(changes), updatedAt: now });
  if (budgetMonthlyCents !== undefined) setMonthlyCap(ctx, id, budgetMonthlyCents);
  if ([changes.teamId, changes.taskBudgetUsd, changes.taskBudgetTokens].some((value) => value !== undefined))
    touchWaitingTasks(ctx);
  if (runtimeConfig) scheduleHeartbeat(ctx, getAgent(db, id));
  ctx.effects.needsDispatch = true;
  return getAgent(db, id);
}

function checkPosition(db: Database, id: string, { slug, teamId, reportsTo }: AgentChanges): void {
  if (slug) checkSlugFree(db, agents, slug, id);
  if (teamId) getById(db, teams, teamId, 'team');
  if (!reportsTo) return;
  const manager = getEmployedAgent(db, reportsTo);
  const line = [manager, ...chainOfCommand(db, manager)];
  const self = line.findIndex((agent) => agent.id === id);
  if (self === -1) return;
  const cycle = [line[self], ...line.slice(0, self + 1)].map((agent) => agent?.slug).join(' → ');
  throw new ApiError('conflict', `That would make a reporting cycle: ${cycle}.`);
}

function storedBudget({ taskBudgetUsd: usd }: AgentChanges) {
  return { taskBudgetMicros: typeof usd === 'number' ? usdToMicros(usd) : usd };
}

function setMonthlyCap(ctx: Context, scopeId: string, cents: number): void {
  setCap(ctx, { scope: 'agent', scopeId, window: 'month' }, { micros: cents ? centsToMicros(cents) : null });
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

/** An agent's own hire is capped no more loosely than the agent, in every window and unit. */
function inheritCaps(ctx: Context, hireId: string, managerId: string): void {
  for (const { window, capMicros, capTokens } of capsFor(ctx, [managerId])) {
    const own = findCap(ctx, hireId, window)?.capMicros ?? null;
    const micros = own === null || capMicros === null ? (own ?? capMicros) : Math.min(own, capMicros);
    setCap(ctx, { scope: 'agent', scopeId: hireId, window }, { micros, tokens: capTokens });
  }
}
