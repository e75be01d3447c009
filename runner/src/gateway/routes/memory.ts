import { promoteNote, readNotes, writeNote } from '../../equipment/memory/notes.ts';
import { searchNotes } from '../../equipment/memory/search.ts';
import type { GatewayHandlers } from './context.ts';

export const memoryHandlers = {
  'memory.search': async ({ call }, { query: { q, limit, ...filter } }) =>
    searchNotes(await readNotes(call, filter), q).slice(0, limit),

  'memory.write': ({ call }, { body }) => writeNote(call, body),

  'memory.promote': async ({ call }, { params: { memoryId }, body }) =>
    promoteNote(call, await call('memory.get', { memoryId }), body),
} satisfies Partial<GatewayHandlers>;
