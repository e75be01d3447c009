import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { sealed } from '../sealing/mark.ts';
import { approvalPayload } from './approvals.ts';
import { author, id, name, ok, page, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';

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

export const memoryRoutes = defineRoutes({
  'memory.list': {
    ...onCompany.get(MEMORY, 'viewer'),
    summary: 'List notes, newest first. An agent gets those that it may read.',
    agents: true,
    query: page.extend(filter),
    response: z.array(memory),
  },
  'memory.search': {
    ...onGateway.get(`${MEMORY}/search`, 'viewer'),
    summary: 'Search notes, best first. The words never leave this machine.',
    agents: true,
    query: z.strictObject({ ...filter, q: z.string().trim().min(1).max(1000), limit: page.shape.limit }),
    response: z.array(memory),
  },
  'memory.index': {
    ...onCompany.get(`${MEMORY}/index`, 'viewer'),
    summary: "One scope's keys, newest first, and whether the caller may write there",
    agents: true,
    query: z.strictObject(place),
    response: z.object({
      scopeId: id,
      writable: z.boolean(),
      keys: z.array(scoped((scope) => ({ id, key: sealedKey(scope) }))),
    }),
  },
  'memory.get': {
    ...onCompany.get(ONE_NOTE, 'viewer'),
    summary: 'Read a note, by id or the start of its id',
    agents: true,
    response: memory,
  },
  'memory.write': {
    ...onGateway.post(MEMORY, 'operator'),
    summary: 'Write a note, in place of any with the same key in its scope',
    agents: true,
    body: memoryDraft,
    response: memory,
  },
  'memory.put': {
    ...onCompany.put(ONE_NOTE, 'operator'),
    summary: 'Store a sealed note. `write` calls this.',
    agents: true,
    direct: true,
    body: scoped((scope) => ({ key: sealedKey(scope), value: sealedValue(scope) })),
    response: memory,
  },
  'memory.remove': {
    ...onCompany.delete(ONE_NOTE, 'operator'),
    summary: 'Forget a note',
    agents: true,
    response: ok,
  },
  'memory.promote': {
    ...onGateway.post(`${ONE_NOTE}/promote`, 'operator'),
    summary: 'Copy a note to a wider scope, or ask a person to if the caller may not write there',
    agents: true,
    body: z.strictObject(place),
    response: promotion,
  },
  'memory.propose': {
    ...onCompany.post(`${MEMORY}/proposals`, 'operator'),
    summary: 'Ask a person to promote a note. `promote` calls this.',
    agents: true,
    direct: true,
    body: z.strictObject({ id, sourceId: id, scope: memoryScope, payload: approvalPayload }),
    response: z.object({ approvalId: id }),
  },
  'memory.getPolicy': {
    ...onCompany.get(POLICY, 'viewer'),
    summary: 'The scopes that an agent may read and write',
    response: memoryPolicy,
  },
  'memory.setPolicy': {
    ...onCompany.patch(POLICY, 'operator'),
    summary: 'Change the scopes that an agent may read or write',
    body: memoryPolicy.partial(),
    response: memoryPolicy,
  },
});
