import type { hashedAgentKey } from '@company-agents/shared/contract/agent-keys';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { and, eq, isNull, ne } from 'drizzle-orm';
import { getEmployedAgent } from '../flows/org/agents.ts';
import { makerOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Database, Handlers } from '../kernel/context.ts';
import { findById, getByPrefix, getBySlug, iso, isoOrNull, notFound } from '../kernel/records.ts';
import { agentKeys, agents } from '../store/tables/org.ts';

type KeyRow = typeof agentKeys.$inferSelect;

export const agentKeyHandlers = {
  'agentKeys.register': (ctx, { params, body }) =>
    keyView(findById(ctx.db, agentKeys, body.id) ?? addKey(ctx, params.agentId, body)),

  'agentKeys.list'({ db }, { params }) {
    const { id } = getBySlug(db, agents, params.agentId, 'agent');
    return db.select().from(agentKeys).where(eq(agentKeys.agentId, id)).all().map(keyView);
  },

  'agentKeys.revoke'(ctx, { params }) {
    const { db } = ctx;
    const key = getByPrefix(db, agentKeys, params.agentKeyId, 'key');
    if (key.agentId !== getBySlug(db, agents, params.agentId, 'agent').id)
      throw notFound('key', params.agentKeyId);
    return keyView(key.revokedAt ? key : revokeKey(ctx, key));
  },
} satisfies Partial<Handlers>;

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

/** The agent whose key has this hash. */
export function agentIdForKey(db: Database, tokenHash: string): string {
  const found = db
    .select({ id: agents.id })
    .from(agentKeys)
    .innerJoin(agents, eq(agents.id, agentKeys.agentId))
    .where(
      and(eq(agentKeys.tokenHash, tokenHash), isNull(agentKeys.revokedAt), ne(agents.status, 'terminated')),
    )
    .get();
  if (!found) throw new ApiError('unauthorized', 'That agent key is revoked, or is not one of this company.');
  return found.id;
}

function keyView({ id, agentId, name, createdAt, revokedAt }: KeyRow) {
  return { id, agentId, name, createdAt: iso(createdAt), revokedAt: isoOrNull(revokedAt) };
}
