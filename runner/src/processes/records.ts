import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ProcessTree, type TreeRecord } from './tree.ts';

export interface ProcessRecord extends TreeRecord {
  version: 1;
  graceMs: number;
}

const DEFAULT_GRACE_MS = 1000;

/**
 * Kills what a dead runner left, from its folder of records. The folder's name starts every mark that
 * the runner gave out, so even a process whose record was never written is found.
 */
export async function reap(folder: string, { stale }: { stale: boolean }): Promise<void> {
  const records = readRecords(folder);
  await Promise.all(records.map((record) => new ProcessTree(record, { stale }).terminate(record.graceMs)));
  await new ProcessTree({ mark: `${basename(folder)}.`, members: {}, outputs: [] }).terminate(
    DEFAULT_GRACE_MS,
  );
  rmSync(folder, { recursive: true, force: true });
}

export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function readRecords(folder: string): ProcessRecord[] {
  return entriesOf(folder).flatMap((path) => {
    try {
      const record: ProcessRecord = JSON.parse(readFileSync(path, 'utf8'));
      return record.version === 1 && record.mark ? [record] : [];
    } catch {
      // Half written, or removed by the watchdog just now. The sweep by mark covers it.
      return [];
    }
  });
}
