import type { Call, Result } from '@company-agents/shared/api/routes';
import { newId } from '@company-agents/shared/contract/common';
import {
  MEMORY_SCOPES,
  type Memory,
  type MemoryDraft,
  memoryDraft,
} from '@company-agents/shared/contract/memory';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { parse } from '@company-agents/shared/parse';
import { fold } from './search.ts';

type Place = Pick<MemoryDraft, 'scope' | 'scopeId'>;

const opened = (note: object): boolean => !('unreadable' in note);

/** The notes that the caller may read and that decrypt, last written first. */
export async function readNotes(call: Call, filter: Partial<Place> = {}): Promise<Memory[]> {
  const notes: Memory[] = [];
  for (let more = true; more; ) {
    const page = await call('memory.list', {
      query: { ...filter, limit: LIMITS.pageSize, after: notes.at(-1)?.id },
    });
    notes.push(...page);
    more = page.length === LIMITS.pageSize;
  }
  // Two machines that create one key at the same moment make two notes. The later one wins.
  const newestFirst = notes.filter(opened).sort((a, b) => b.updatedAt.localeCompare(a.updatedAt));
  const byKey = Map.groupBy(newestFirst, ({ scope, scopeId, key }) => `${scope} ${scopeId} ${fold(key)}`);
  return [...byKey.values()].flatMap((twins) => twins.slice(0, 1));
}

/** Keys are sealed, so only a machine can find one. `ids` are the notes that have it, last written first. */
export async function findKey(call: Call, { scope, scopeId }: Place, key: string) {
  const index = await call('memory.index', { query: { scope, scopeId } });
  const ids = index.keys.filter((each) => opened(each) && fold(each.key) === fold(key)).map(({ id }) => id);
  return { scopeId: scopeId ?? index.scopeId, writable: index.writable, ids };
}

export async function writeNote(call: Call, draft: MemoryDraft): Promise<Memory> {
  const { scopeId, ids } = await findKey(call, draft, draft.key);
  const [memoryId = newId(), ...twins] = ids;
  const note = await call('memory.put', { memoryId, body: { ...draft, scopeId } });
  await removeNotes(call, twins);
  return note;
}

export async function removeNotes(call: Call, ids: string[]): Promise<void> {
  for (const memoryId of ids) {
    await call('memory.remove', { memoryId }).catch((error) => {
      if (!(error instanceof ApiError) || error.code !== 'not_found') throw error;
    });
  }
}

/** Copies a note to a wider scope. Where the caller may not write, a person is asked, and nothing is copied yet. */
export async function promoteNote(call: Call, source: Memory, to: Place): Promise<Result<'memory.promote'>> {
  const { scope } = to;
  if (!opened(source)) throw new ApiError('seal_broken', `Note ${source.id} does not open.`);
  if (MEMORY_SCOPES.indexOf(scope) <= MEMORY_SCOPES.indexOf(source.scope)) {
    const order = MEMORY_SCOPES.join(', ');
    throw new ApiError(
      'invalid_request',
      `That note is at ${source.scope} scope. Promote it to a later one of: ${order}.`,
    );
  }
  const { scopeId, writable } = await findKey(call, to, source.key);
  const draft = { scope, scopeId, key: source.key, value: source.value };
  if (writable) return { status: 'promoted', memory: await writeNote(call, draft), approvalId: null };
  const asked = await call('memory.propose', {
    body: { id: newId(), sourceId: source.id, scope, payload: draft },
  });
  return { status: 'pending', memory: null, approvalId: asked.approvalId };
}

/**
 * The approving machine seals the note for its new scope, from exactly the text that the person saw. Until
 * then no such ciphertext exists, so the control plane cannot promote a note by itself.
 */
export async function applyPromotion(call: Call, approval: Result<'approvals.get'>): Promise<void> {
  if (approval.type !== 'promote_memory' || approval.status !== 'pending') return;
  await writeNote(call, parse(memoryDraft, approval.payload, 'note to promote'));
}
