import type { newAgent } from '@company-agents/shared/contract/agents';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { eq } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { getById } from '../kernel/records.ts';
import type { AgentRow } from './tables/org.ts';
import { agents } from './tables/org.ts';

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

/** An agent's managers, nearest first. */
export function chainOfCommand(db: Database, agent: AgentRow): AgentRow[] {
  const chain: AgentRow[] = [];
  for (let id = agent.reportsTo; id; id = chain.at(-1)?.reportsTo ?? null) chain.push(getAgent(db, id));
  return chain;
}

export function writeAgent({ db }: Context, id: string, columns: Partial<AgentRow>): void {
  db.update(agents).set(columns).where(eq(agents.id, id)).run();
}
