import {
  MEMORY_SCOPES,
  type Memory,
  type MemoryScope,
  memoryKey,
  memoryScope,
} from '@company-agents/shared/contract/memory';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { z } from 'zod';
import type { RunHandle } from '../../run/handle.ts';
import { defineTool, type Tool } from '../../run/tool.ts';
import { findKey, promoteNote, readNotes, removeNotes, writeNote } from './notes.ts';
import { fold, searchNotes } from './search.ts';

/** What this machine knows of a run's scopes without asking. Only the control plane knows the client. */
function placeOf({ grant, companyId }: RunHandle, scope: MemoryScope) {
  const known = {
    agent: grant.agent.id,
    project: grant.projectId ?? undefined,
    client: undefined,
    company: companyId,
  };
  return { scope, scopeId: known[scope] };
}

/** A run's notes. One that belongs to another agent or project is left out, whatever the control plane sends. */
export async function notesOf(run: RunHandle, scope?: MemoryScope): Promise<Memory[]> {
  const notes = await readNotes(run.call, { scope });
  return notes.filter((note) =>
    note.scope === 'client'
      ? run.grant.projectId !== null
      : note.scopeId === placeOf(run, note.scope).scopeId,
  );
}

const withKey = (notes: Memory[], key: string) => notes.filter((note) => fold(note.key) === fold(key));

const readMemory = defineTool({
  name: 'read_memory',
  description:
    'Read notes from earlier work: by key, by searching, or the latest. It looks in every scope open to you.',
  input: z.object({
    scope: memoryScope.optional(),
    key: memoryKey.optional(),
    query: z.string().max(1000).optional().describe('Words to search for'),
    limit: z.int().min(1).max(100).default(10),
  }),
  async run(run, { scope, key, query, limit }) {
    const all = await notesOf(run, scope);
    const named = key ? withKey(all, key) : all;
    const found = query?.trim() ? searchNotes(named, query) : named;
    const notes = found
      .slice(0, limit)
      .map((note) => ({ scope: note.scope, key: note.key, value: note.value, updatedAt: note.updatedAt }));
    return { notes, total: found.length };
  },
});

const writeMemory = defineTool({
  name: 'write_memory',
  description:
    'Keep a note for later runs, in place of any with the same key. Keep what will stay true, never a secret.',
  input: z.object({
    key: memoryKey,
    value: z.string().max(LIMITS.memoryChars).describe('The note. An empty one forgets the key.'),
    scope: memoryScope
      .default('agent')
      .describe('Who is to know it: you alone, or all who work on this project or wider'),
  }),
  async run(run, { scope, ...words }) {
    const place = placeOf(run, scope);
    const { key, value } = run.secrets.value(words);
    if (value) await writeNote(run.call, { ...place, key, value });
    else await removeNotes(run.call, (await findKey(run.call, place, key)).ids);
    return { recorded: true, scope, key };
  },
});

const promoteMemory = defineTool({
  name: 'promote_memory',
  description:
    'Copy a note to a wider scope. If you may not write there, a person is asked; you need not wait.',
  input: z.object({
    key: memoryKey,
    to: memoryScope.exclude(['agent']),
    from: memoryScope.optional().describe('Defaults to the narrowest scope that has the key'),
  }),
  async run(run, { key, to, from }) {
    const rank = ({ scope }: Memory) => MEMORY_SCOPES.indexOf(scope);
    const [source] = withKey(await notesOf(run, from), key).sort((a, b) => rank(a) - rank(b));
    if (!source) throw new ApiError('not_found', `You have no note "${key}". Write it first.`);
    const { status, approvalId } = await promoteNote(run.call, source, placeOf(run, to));
    return { status, approvalId };
  },
});

export const memoryTools: Tool[] = [readMemory, writeMemory, promoteMemory];
