import { statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { removeFolder } from '../../base/files.ts';
import { workspaceFiles } from '../../workspace/records.ts';
import { runFiles } from '../../workspace/run-records.ts';
import type { Inventory } from './inventory.ts';
import { DAY_MS, type LocalWorkspace } from './inventory.ts';

interface Stored {
  kind: 'logs' | 'savedWork';
  path: string;
  at: number;
  bytes: number;
}

/** Removes the logs and saved work that have expired, or that do not fit. */
export async function pruneStored(parts: Inventory, workspaces: LocalWorkspace[], now: number) {
  const { home, config } = parts;
  const { logDays, savedWorkDays, maxStoredMb } = config.current.retention;
  const unpinned = workspaces.filter(({ state, hold, live }) => state !== 'in_use' && hold === null && !live);
  const stored = unpinned.flatMap((workspace) => storedOf(parts, workspace));
  stored.sort((a, b) => a.kind.localeCompare(b.kind) || a.at - b.at);

  const removed = { logs: 0, savedWork: 0 };
  const hasExpired = ({ kind, at }: Stored) =>
    at + (kind === 'logs' ? logDays : savedWorkDays) * DAY_MS <= now;
  let excess =
    stored.reduce((sum, file) => sum + (hasExpired(file) ? 0 : file.bytes), 0) - maxStoredMb * 1024 * 1024;
  for (const file of stored) {
    if (!hasExpired(file)) {
      if (excess <= 0) continue;
      excess -= file.bytes;
    }
    await rm(file.path, { force: true });
    removed[file.kind]++;
  }

  // A record is deleted once nothing that it describes is left.
  for (const workspace of unpinned.filter((each) => !each.onDisk && !storedOf(parts, each).length)) {
    for (const { id } of workspace.runs) await removeFolder(runFiles(home, id).folder);
    await removeFolder(workspaceFiles(home, workspace.id).folder);
  }
  return removed;
}

function storedOf({ home }: Inventory, { id, runs, shared, endedAt, startedAt }: LocalWorkspace): Stored[] {
  // Work may be saved long after its run ended, when a kept workspace is removed.
  const savedAt = Math.max(shared?.savedAt ?? 0, ...runs.map((run) => run.savedAt ?? 0));
  const at = endedAt ?? startedAt;
  const files = [
    ...runs.map((run) => ['logs', runFiles(home, run.id).log] as const),
    ...runs.map((run) => ['savedWork', runFiles(home, run.id).bundle] as const),
    ['savedWork', workspaceFiles(home, id).bundle] as const,
  ];
  return files.flatMap(([kind, path]) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats
      ? { kind, path, at: kind === 'savedWork' ? Math.max(at, savedAt) : at, bytes: stats.size }
      : [];
  });
}
