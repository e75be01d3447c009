import { globSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { type RunEvent, runEvent } from '@company-agents/shared/wire/events';
import { z } from 'zod';
import { writeAtomically } from '../../base/files.ts';
import type { Notify } from '../../base/notices.ts';
import { readStored } from '../../base/stored.ts';

const openCall = z.object({ version: z.literal(1), event: runEvent });

/**
 * Records a call's worst case before the call is sent, and returns the way to remove the record.
 * The true cost is booked under the same id, and the ledger takes an id once, so no crash books both.
 */
export function recordOpenCall(folder: string, event: RunEvent & { type: 'cost' }): () => void {
  const path = join(folder, `${event.id}.json`);
  writeAtomically(path, JSON.stringify({ version: 1, event }));
  return () => rmSync(path, { force: true });
}

/** Books the calls that were under way when the runner last died. `report` must write to disk at once. */
export function bookOpenCalls(folder: string, report: (event: RunEvent) => void, notify: Notify): void {
  for (const name of globSync('*.json', { cwd: folder })) {
    const path = join(folder, name);
    try {
      const call = readStored(path, openCall);
      if (call) report(call.event);
      rmSync(path);
    } catch (error) {
      notify('warn', `A model call that was under way could not be booked. ${messageOf(error)}`);
    }
  }
}
