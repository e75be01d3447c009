import type { hashedAgentKey } from '@company-agents/shared/contract/agent-keys';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { makerOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { insertRecord, updateRecord } from '../kernel/records.ts';
import { getEmployedAgent } from '../store/agents.ts';
import { agentKeys } from '../store/tables/org.ts';

export type KeyRow = typeof agentKeys.$inferSelect;

export function addKey(ctx: Context, agentId: string, key: Wire<typeof hashedAgentKey>): KeyRow {
  getEmployedAgent(ctx.db, agentId);
  audit(ctx, 'agent.key_created', agentId, { keyId: key.id });
  return insertRecord(ctx, agentKeys, { ...key, ...makerOf(ctx.actor), agentId });
}

export function revokeKey(ctx: Context, key: KeyRow): KeyRow {
  audit(ctx, 'agent.key_revoked', key.agentId, { keyId: key.id });
  return updateRecord(ctx.db, agentKeys, key.id, { revokedAt: ctx.now });
}
