import type { hashedAgentKey } from '@company-agents/shared/contract/agent-keys';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { eq } from 'drizzle-orm';
import { makerOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { getEmployedAgent } from '../store/agents.ts';
import { agentKeys } from '../store/tables/org.ts';

export type KeyRow = typeof agentKeys.$inferSelect;

export function addKey(ctx: Context, agentId: string, key: Wire<typeof hashedAgentKey>): KeyRow {
  getEmployedAgent(ctx.db, agentId);
  audit(ctx, 'agent.key_created', agentId, { keyId: key.id });
  return ctx.db
    .insert(agentKeys)
    .values({ ...key, ...makerOf(ctx.actor), agentId, createdAt: ctx.now })
    .returning()
    .get();
}

export function revokeKey(ctx: Context, key: KeyRow): KeyRow {
  audit(ctx, 'agent.key_revoked', key.agentId, { keyId: key.id });
  return ctx.db
    .update(agentKeys)
    .set({ revokedAt: ctx.now })
    .where(eq(agentKeys.id, key.id))
    .returning()
    .get();
}
