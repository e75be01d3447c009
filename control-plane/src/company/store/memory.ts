import type { MemoryPolicy } from '@company-agents/shared/contract/memory';
import { MEMORY_SCOPES } from '@company-agents/shared/contract/memory';
import { eq } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { memoryPolicies } from './tables/memory.ts';

const DEFAULT_POLICY: MemoryPolicy = { read: [...MEMORY_SCOPES], write: ['agent', 'project'] };

export function policyOf(db: Database, agentId: string): MemoryPolicy {
  const { read, write } =
    db.select().from(memoryPolicies).where(eq(memoryPolicies.agentId, agentId)).get() ?? DEFAULT_POLICY;
  return { read, write };
}

/** An agent's hire inherits that agent's memory policy, so it gets no wider access. */
export function inheritPolicy(db: Database, agentId: string, managerId: string): void {
  db.insert(memoryPolicies)
    .values({ agentId, ...policyOf(db, managerId) })
    .run();
}
