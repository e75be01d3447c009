import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeAtomically } from '../../base/files.ts';
import { ProcessTree, systemTable, type TreeRecord } from './tree.ts';

export interface ProcessRecord extends TreeRecord {
  version: 1;
  graceMs: number;
}

const DEFAULT_GRACE_MS = 1000;
const OWNER_FILE = 'owner';

/** Notes whose records a folder holds. */
export function claimFolder(folder: string): void {
  writeAtomically(join(folder, OWNER_FILE), `${process.pid} ${systemTable.find(process.pid)?.started}`);
}

/** A home copied while running holds records of processes that the original runner still supervises. */
function ownerLives(folder: string): boolean {
  try {
    const owner = readFileSync(join(folder, OWNER_FILE), 'utf8');
    const info = systemTable.find(Number.parseInt(owner, 10));
    return info !== undefined && owner === `${info.pid} ${info.started}`;
  } catch {
    return false;
  }
}

/**
 * Kills what a dead runner left, from its folder of records. The folder's name starts every mark that
 * the runner gave out, so even a process whose record was never written is found.
 */
export async function reap(folder: string, { stale }: { stale: boolean }): Promise<void> {
  if (stale && ownerLives(folder)) return rmSync(folder, { recursive: true, force: true });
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
