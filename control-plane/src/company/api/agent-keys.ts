import { eq } from 'drizzle-orm';
import type { KeyRow } from '../changes/agent-keys.ts';
import { addKey, revokeKey } from '../changes/agent-keys.ts';
import { findById, getByPrefix, getBySlug, iso, isoOrNull, notFound } from '../kernel/records.ts';
import { agentKeys, agents } from '../store/tables/org.ts';
import type { Handlers } from './route-handlers.ts';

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

function keyView({ id, agentId, name, createdAt, revokedAt }: KeyRow) {
  return { id, agentId, name, createdAt: iso(createdAt), revokedAt: isoOrNull(revokedAt) };
}
