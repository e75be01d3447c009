import { existsSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { isFinished } from '@company-agents/shared/contract/tasks';
import { isOver } from '@company-agents/shared/contract/workflow-runs';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { removeFolder } from '../../base/files.ts';
import { acquireLock } from '../../base/mutex.ts';
import type { Notify } from '../../base/notices.ts';
import { SHARED } from '../../equipment/services/place.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import type { Plane } from '../../link/plane.ts';
import { RUNNER } from '../../workspace/history.ts';
import { workspaceFiles } from '../../workspace/records.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { saveWork } from '../../workspace/saved-work.ts';
import { SharedWorkspace } from '../../workspace/shared.ts';
import { sweep } from './caches.ts';
import type { Inventory } from './inventory.ts';
import { DAY_MS, describeShared, expiryOf, type LocalWorkspace, listWorkspaces } from './inventory.ts';

export interface RetentionParts extends Inventory {
  plane: Plane;
  supervisor: Supervisor;
  notify: Notify;
}

/** Applies the retention settings to everything on this machine, and counts what was removed. */
export async function prune(parts: RetentionParts, now = Date.now()) {
  using _ = await acquireLock(`pruning ${parts.home.instance}`);
  let workspaces = 0;
  const all = await listWorkspaces(parts);
  const failed = all.filter((each) => each.state === 'failed' && expiryOf(parts, each) !== null);
  const surplus = new Set(failed.slice(parts.config.current.retention.maxFailed));
  for (const workspace of all) {
    // Workspaces beyond `maxFailed` are pruned now.
    const asOf = surplus.has(workspace) ? Math.max(now, expiryOf(parts, workspace) ?? now) : now;
    try {
      const removed = workspace.shared
        ? reviewShared(parts, workspace.id, asOf)
        : reviewPlain(parts, workspace, asOf);
      if (await removed) workspaces++;
    } catch (error) {
      // A workspace that cannot be checked is kept until the next pass.
      if (!(error instanceof ApiError)) parts.notify('warn', `Kept ${workspace.path}: ${messageOf(error)}`);
    }
  }
  const stored = await pruneStored(parts, await listWorkspaces(parts), now);
  await sweep(parts.home, [SHARED, ...parts.pool.list().map(({ grant }) => grant.runId)], now);
  return { workspaces, ...stored };
}

const isDue = (parts: RetentionParts, workspace: LocalWorkspace, now: number) =>
  !workspace.live && (expiryOf(parts, workspace) ?? Number.POSITIVE_INFINITY) <= now;

/** Records the end of a workspace's workflow run, and removes the workspace if it has expired. */
export async function reviewShared(parts: RetentionParts, id: string, now = Date.now()): Promise<boolean> {
  const record = workspaceFiles(parts.home, id).read();
  if (!record || (record.ended && !existsSync(record.path))) return false;
  const shared = new SharedWorkspace(parts, id, record);
  using _ = await shared.lock();
  const run = await parts.plane.callsIn(record.companyId)('workflowRuns.get', {
    workflowRunId: record.workflowRunId,
  });
  const leftBehind = run.workspaceId !== id;
  if (!leftBehind && !isOver(run.status)) return false;
  const succeeded = !leftBehind && run.status === 'done';
  if (shared.record.ended?.succeeded !== succeeded) shared.note({ ended: { at: now, succeeded } });
  const workspace = describeShared(parts, id, shared.record);
  // In a successful run, the last step has already merged its work.
  const due = isDue(parts, { ...workspace, live: workspace.live && !succeeded }, now);
  // Awaited, or the lock would be released while the folder is still being removed.
  return due && (await shared.saveAndRemove());
}

async function reviewPlain(parts: RetentionParts, workspace: LocalWorkspace, now: number): Promise<boolean> {
  if (!isDue(parts, workspace, now)) return false;
  const task = await parts.plane.callsIn(workspace.companyId)('tasks.get', {
    taskId: workspace.taskId ?? '',
  });
  // A blocked or waiting task keeps its workspace, however long it waits.
  return isFinished(task.status) && saveAndRemovePlain(parts, workspace);
}

export async function saveAndRemovePlain(
  { home }: RetentionParts,
  { path, runId }: LocalWorkspace,
  force = false,
): Promise<boolean> {
  const files = runFiles(home, runId ?? '');
  const { whole } = await saveWork(path, RUNNER, files.bundle);
  if (!whole && !force) return false;
  const record = files.read();
  if (record) files.write({ ...record, saved: true });
  await removeFolder(path);
  return true;
}

interface Stored {
  kind: 'logs' | 'savedWork';
  path: string;
  at: number;
  bytes: number;
}

async function pruneStored(parts: RetentionParts, workspaces: LocalWorkspace[], now: number) {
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

function storedOf({ home }: RetentionParts, { id, runs, endedAt, startedAt }: LocalWorkspace): Stored[] {
  const at = endedAt ?? startedAt;
  const files = [
    ...runs.map((run) => ['logs', runFiles(home, run.id).log] as const),
    ...runs.map((run) => ['savedWork', runFiles(home, run.id).bundle] as const),
    ['savedWork', workspaceFiles(home, id).bundle] as const,
  ];
  return files.flatMap(([kind, path]) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    // Work may be saved long after its run ended, when a kept workspace is removed.
    return stats
      ? { kind, path, at: kind === 'savedWork' ? Math.max(at, stats.mtimeMs) : at, bytes: stats.size }
      : [];
  });
}
