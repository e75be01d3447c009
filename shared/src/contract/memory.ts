import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { sealed } from '../sealing/mark.ts';
import { approvalPayload } from './approvals.ts';
import { author, id, name, ok, page, time } from './common.ts';
import { COMPANY, defineRoutes } from './route.ts';

/** Narrowest first. Promotion moves a note towards the end. */
export const MEMORY_SCOPES = ['agent', 'project', 'client', 'company'] as const;
export type MemoryScope = (typeof MEMORY_SCOPES)[number];
export const memoryScope = z.enum(MEMORY_SCOPES);

export const memoryKey = name;
export const memoryValue = z.string().min(1, 'cannot be empty').max(LIMITS.memoryChars);

const sealedKey = (scope: MemoryScope) => sealed(memoryKey, `memory.${scope}Key`, 'scopeId');
const sealedValue = (scope: MemoryScope) => sealed(memoryValue, `memory.${scope}Value`, 'scopeId');

/**
 * An object whose sealed fields are named after its scope and bound to its `scopeId`, so that a note
 * opens in no other. Its variants differ only in those names, and so share one type.
 */
function scoped<Shape extends z.ZodRawShape>(shape: (scope: MemoryScope) => Shape) {
  const variant = (scope: MemoryScope) => z.object({ scope: z.literal(scope), scopeId: id, ...shape(scope) });
  const [first, ...rest] = MEMORY_SCOPES;
  return z.discriminatedUnion('scope', [
    variant(first),
    ...rest.map(variant),
  ] as never) as unknown as z.ZodObject<{ scope: typeof memoryScope; scopeId: typeof id } & Shape>;
}

export const memory = scoped((scope) => ({
  id,
  key: sealedKey(scope),
  value: sealedValue(scope),
  updatedBy: author,
  createdAt: time,
  updatedAt: time,
}));
export type Memory = z.output<typeof memory>;

/** An agent's `scopeId` follows from its run, and the company's is its own id. A person names the others. */
const place = { scope: memoryScope, scopeId: id.optional() };
const filter = { scope: memoryScope.optional(), scopeId: id.optional() };

/** The payload of a `promote_memory` approval. The machine that approves it writes exactly this. */
export const memoryDraft = z.strictObject({ ...place, key: memoryKey, value: memoryValue });
export type MemoryDraft = z.output<typeof memoryDraft>;

const scopes = z.array(memoryScope).max(MEMORY_SCOPES.length);
export const memoryPolicy = z.strictObject({ read: scopes, write: scopes });
export type MemoryPolicy = z.output<typeof memoryPolicy>;

export const promotion = z.object({
  status: z.enum(['promoted', 'pending']),
  memory: memory.nullable(),
  approvalId: id.nullable(),
});

const MEMORY = `${COMPANY}/memory`;
const ONE_NOTE = `${MEMORY}/:memoryId`;
const POLICY = `${COMPANY}/agents/:agentId/memory-policy`;
const reads = { method: 'GET', access: 'viewer', agents: true } as const;
const writes = { access: 'operator', agents: true } as const;

export const memoryRoutes = defineRoutes({
  'memory.list': {
    ...reads,
    path: MEMORY,
    summary: 'List notes, newest first. An agent gets those that it may read.',
    servedBy: 'company',
    query: page.extend(filter),
    response: z.array(memory),
  },
  'memory.search': {
    ...reads,
    path: `${MEMORY}/search`,
    summary: 'Search notes, best first. The words never leave this machine.',
    servedBy: 'gateway',
    query: z.strictObject({ ...filter, q: z.string().trim().min(1).max(1000), limit: page.shape.limit }),
    response: z.array(memory),
  },
  'memory.index': {
    ...reads,
    path: `${MEMORY}/index`,
    summary: "One scope's keys, newest first, and whether the caller may write there",
    servedBy: 'company',
    query: z.strictObject(place),
    response: z.object({
      scopeId: id,
      writable: z.boolean(),
      keys: z.array(scoped((scope) => ({ id, key: sealedKey(scope) }))),
    }),
  },
  'memory.get': {
    ...reads,
    path: ONE_NOTE,
    summary: 'Read a note, by id or the start of its id',
    servedBy: 'company',
    response: memory,
  },
  'memory.write': {
    ...writes,
    method: 'POST',
    path: MEMORY,
    summary: 'Write a note, in place of any with the same key in its scope',
    servedBy: 'gateway',
    body: memoryDraft,
    response: memory,
  },
  'memory.put': {
    ...writes,
    method: 'PUT',
    path: ONE_NOTE,
    summary: 'Store a sealed note. `write` calls this.',
    servedBy: 'company',
    direct: true,
    body: scoped((scope) => ({ key: sealedKey(scope), value: sealedValue(scope) })),
    response: memory,
  },
  'memory.remove': {
    ...writes,
    method: 'DELETE',
    path: ONE_NOTE,
    summary: 'Forget a note',
    servedBy: 'company',
    response: ok,
  },
  'memory.promote': {
    ...writes,
    method: 'POST',
    path: `${ONE_NOTE}/promote`,
    summary: 'Copy a note to a wider scope, or ask a person to if the caller may not write there',
    servedBy: 'gateway',
    body: z.strictObject(place),
    response: promotion,
  },
  'memory.propose': {
    ...writes,
    method: 'POST',
    path: `${MEMORY}/proposals`,
    summary: 'Ask a person to promote a note. `promote` calls this.',
    servedBy: 'company',
    direct: true,
    body: z.strictObject({ id, sourceId: id, scope: memoryScope, payload: approvalPayload }),
    response: z.object({ approvalId: id }),
  },
  'memory.getPolicy': {
    method: 'GET',
    path: POLICY,
    summary: 'The scopes that an agent may read and write',
    servedBy: 'company',
    access: 'viewer',
    response: memoryPolicy,
  },
  'memory.setPolicy': {
    method: 'PATCH',
    path: POLICY,
    summary: 'Change the scopes that an agent may read or write',
    servedBy: 'company',
    access: 'operator',
    body: memoryPolicy.partial(),
    response: memoryPolicy,
  },
});
