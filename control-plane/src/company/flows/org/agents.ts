import type { newAgent } from '@company-agents/shared/contract/agents';
import { ApiError } from '@company-agents/shared/errors';
import { centsToMicros, usdToMicros } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { slugify } from '@company-agents/shared/text';
import { eq } from 'drizzle-orm';
import { setCap } from '../../api/budgets.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context, Database } from '../../kernel/context.ts';
import { checkSlugFree, fieldNames, freeSlug, getById } from '../../kernel/records.ts';
import { inheritPolicy } from '../../policy/memory-rights.ts';
import { type AgentRow, agents, teams } from '../../store/tables/org.ts';
import { scheduleHeartbeat } from './heartbeats.ts';

export type NewAgent = Wire<typeof newAgent>;
export type AgentChanges = Partial<Omit<NewAgent, 'id'>>;

export const getAgent = (db: Database, id: string): AgentRow => getById(db, agents, id, 'agent');

/** An agent that can still be given work, a report or a change. */
export function getEmployedAgent(db: Database, id: string): AgentRow {
  const agent = getAgent(db, id);
  if (agent.status === 'terminated')
    throw new ApiError('conflict', `${agent.slug} is terminated, which is final.`);
  return agent;
}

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
  db.update(agents)
    .set({ ...columns, ...runtimeConfig, ...storedBudget(changes), updatedAt: now })
    .where(eq(agents.id, id))
    .run();
  if (budgetMonthlyCents !== undefined) setMonthlyCap(ctx, id, budgetMonthlyCents);
  if (runtimeConfig) scheduleHeartbeat(ctx, getAgent(db, id));
  ctx.effects.needsDispatch = true;
  return getAgent(db, id);
}

/** An agent's managers, nearest first. */
export function chainOfCommand(db: Database, agent: AgentRow): AgentRow[] {
  const chain: AgentRow[] = [];
  for (let id = agent.reportsTo; id; id = chain.at(-1)?.reportsTo ?? null) chain.push(getAgent(db, id));
  return chain;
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
