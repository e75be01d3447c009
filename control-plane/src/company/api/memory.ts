import { MEMORY_SCOPES, type MemoryScope } from '@company-agents/shared/contract/memory';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { and, count, desc, eq } from 'drizzle-orm';
import { requestApproval, withdrawApprovals } from '../changes/approvals.ts';
import { checkRoomToAsk } from '../flows/approval-requests.ts';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import {
  equalsIfGiven,
  fieldNames,
  findById,
  getById,
  getByPrefix,
  getBySlug,
  iso,
  listPage,
  notFound,
} from '../kernel/records.ts';
import type { Place } from '../policy/memory-rights.ts';
import { isIn, placeFor, readableBy } from '../policy/memory-rights.ts';
import { policyOf } from '../store/memory.ts';
import { approvals } from '../store/tables/approvals.ts';
import { type MemoryRow, memories, memoryPolicies } from '../store/tables/memory.ts';
import { agents } from '../store/tables/org.ts';
import type { Handlers } from './route-handlers.ts';

export const memoryHandlers = {
  'memory.list'(ctx, { query }) {
    const filters = [
      equalsIfGiven(memories.scope, query.scope),
      equalsIfGiven(memories.scopeId, query.scopeId),
    ];
    return listPage(ctx.db, memories, query, 'newest first', readableBy(ctx), ...filters).map(memoryView);
  },

  'memory.index'(ctx, { query }) {
    const place = placeFor(ctx, query.scope, query.scopeId);
    const { id, scope, scopeId, key, updatedAt, seq } = memories;
    const keys = ctx.db.select({ id, scope, scopeId, key }).from(memories).where(isIn(place));
    return {
      scopeId: place.scopeId,
      writable: place.writable,
      keys: keys.orderBy(desc(updatedAt), desc(seq)).all(),
    };
  },

  'memory.get': (ctx, { params }) => memoryView(visibleNote(ctx, params.memoryId)),

  'memory.put'(ctx, { params: { memoryId: id }, body: { scope, scopeId, key, value } }) {
    const { db, now } = ctx;
    const place = writablePlace(ctx, scope, scopeId);
    const existing = findById(db, memories, id);
    if (existing && (existing.scope !== scope || existing.scopeId !== scopeId)) {
      throw new ApiError('conflict', 'A note cannot change its scope. Promote it.');
    }
    if (!existing) checkRoom(ctx, place);
    audit(ctx, 'memory.written', id, { scope, scopeId });
    const content = { key, value, updatedBy: authorOf(ctx.actor), updatedAt: now };
    const insert = db.insert(memories).values({ id, scope, scopeId, createdAt: now, ...content });
    return memoryView(insert.onConflictDoUpdate({ target: memories.id, set: content }).returning().get());
  },

  'memory.remove'(ctx, { params }) {
    const { id, scope, scopeId } = visibleNote(ctx, params.memoryId);
    if (ctx.actor.type === 'agent') writablePlace(ctx, scope, scopeId);
    ctx.db.delete(memories).where(eq(memories.id, id)).run();
    audit(ctx, 'memory.removed', id, { scope, scopeId });
    return { ok: true };
  },

  'memory.propose'(ctx, { body: { id, sourceId, scope, payload } }) {
    const { db, actor } = ctx;
    if (actor.type !== 'agent')
      throw new ApiError('invalid_request', 'A person needs no approval to promote a note.');
    if (findById(db, approvals, id)) return { approvalId: id };
    const key = `memory:${actor.id}:${visibleNote(ctx, sourceId).id}:${placeFor(ctx, scope, undefined).scopeId}`;
    // The note may have changed since the last request, which this one replaces.
    withdrawApprovals(ctx, { key });
    checkRoomToAsk(ctx, actor.id);
    const summary = `${getById(db, agents, actor.id, 'agent').slug} asks to add a note to the ${scope}'s memory.`;
    // It names no task, because a task's requests are withdrawn when the task ends.
    requestApproval(ctx, { id, key, type: 'promote_memory', summary, payload, requestedByAgentId: actor.id });
    return { approvalId: id };
  },

  'memory.getPolicy': ({ db }, { params }) => policyOf(db, getBySlug(db, agents, params.agentId, 'agent').id),

  'memory.setPolicy'(ctx, { params, body }) {
    const { db } = ctx;
    const agentId = getBySlug(db, agents, params.agentId, 'agent').id;
    const current = policyOf(db, agentId);
    const inOrder = (scopes: MemoryScope[]) => MEMORY_SCOPES.filter((scope) => scopes.includes(scope));
    const read = inOrder(body.read ?? current.read);
    const write = inOrder(body.write ?? current.write.filter((scope) => read.includes(scope)));
    const blind = write.find((scope) => !read.includes(scope));
    if (blind) throw new ApiError('invalid_request', `To write ${blind} memory, an agent must also read it.`);
    audit(ctx, 'memory.policy_set', agentId, {
      fields: fieldNames(body),
      read: read.join(),
      write: write.join(),
    });
    db.insert(memoryPolicies)
      .values({ agentId, read, write })
      .onConflictDoUpdate({ target: memoryPolicies.agentId, set: { read, write } })
      .run();
    return { read, write };
  },
} satisfies Partial<Handlers>;

function visibleNote(ctx: Context, ref: string): MemoryRow {
  const { id } = getByPrefix(ctx.db, memories, ref, 'note');
  const note = ctx.db
    .select()
    .from(memories)
    .where(and(eq(memories.id, id), readableBy(ctx)))
    .get();
  if (!note) throw notFound('note', ref);
  return note;
}

function writablePlace(ctx: Context, scope: MemoryScope, scopeId: string): Place {
  const place = placeFor(ctx, scope, scopeId);
  if (place.writable) return place;
  const remedy =
    scope === 'agent' ? '' : ' Write the note in your own memory and promote it; a person will be asked.';
  throw new ApiError('permission_denied', `Your policy does not let you change ${scope} memory.${remedy}`);
}

function checkRoom({ db }: Context, place: Place): void {
  if ((db.select({ n: count() }).from(memories).where(isIn(place)).get()?.n ?? 0) < LIMITS.memoryNotes)
    return;
  throw new ApiError(
    'too_large',
    `This ${place.scope}'s memory is full, at ${LIMITS.memoryNotes} notes. Replace or remove one.`,
  );
}

function memoryView({ seq: _, createdAt, updatedAt, ...note }: MemoryRow) {
  return { ...note, createdAt: iso(createdAt), updatedAt: iso(updatedAt) };
}
