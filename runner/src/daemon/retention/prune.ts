import { existsSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { isFinished } from '@company-agents/shared/contract/tasks';
import { isOver } from '@company-agents/shared/contract/workflow-runs';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { takeTurn } from '../../base/mutex.ts';
import { SHARED } from '../../equipment/services/place.ts';
import { RUNNER } from '../../workspace/history.ts';
import { workspaceFiles } from '../../workspace/records.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { saveWork } from '../../workspace/saved-work.ts';
import { removeFolder, SharedWorkspace } from '../../workspace/shared.ts';
import type { Machine } from '../machine.ts';
import { sweep } from './caches.ts';
import { DAY_MS, describeShared, expiryOf, type LocalWorkspace, listWorkspaces } from './inventory.ts';

/** Applies the retention settings to all that this machine keeps, and counts what went. */
export async function prune(machine: Machine, now = Date.now()) {
  using _ = await takeTurn(`pruning ${machine.home.instance}`);
  let workspaces = 0;
  const all = await listWorkspaces(machine);
  const failed = all.filter((each) => each.state === 'failed' && expiryOf(machine, each) !== null);
  const surplus = new Set(failed.slice(machine.config.current.retention.maxFailed));
  for (const workspace of all) {
    // One too many is treated as it would be on the day that it expires.
    const asOf = surplus.has(workspace) ? Math.max(now, expiryOf(machine, workspace) ?? now) : now;
    try {
      const removed = workspace.shared
        ? reviewShared(machine, workspace.id, asOf)
        : reviewPlain(machine, workspace, asOf);
      if (await removed) workspaces++;
    } catch (error) {
      // What cannot be checked stays until the next time.
      if (!(error instanceof ApiError)) machine.notify('warn', `Kept ${workspace.path}: ${messageOf(error)}`);
    }
  }
  const stored = await pruneStored(machine, await listWorkspaces(machine), now);
  await sweep(machine.home, [SHARED, ...machine.pool.list().map(({ grant }) => grant.runId)], now);
  return { workspaces, ...stored };
}

const isDue = (machine: Machine, workspace: LocalWorkspace, now: number) =>
  !workspace.live && (expiryOf(machine, workspace) ?? Number.POSITIVE_INFINITY) <= now;

/** Notes the end of a workspace's workflow run, and removes the workspace if its time has come. */
export async function reviewShared(machine: Machine, id: string, now = Date.now()): Promise<boolean> {
  const record = workspaceFiles(machine.home, id).read();
  if (!record || (record.ended && !existsSync(record.path))) return false;
  const shared = new SharedWorkspace(machine, id, record);
  using _ = await shared.turn();
  const run = await machine.plane.callsIn(record.companyId)('workflowRuns.get', {
    workflowRunId: record.workflowRunId,
  });
  const leftBehind = run.workspaceId !== id;
  if (!leftBehind && !isOver(run.status)) return false;
  const succeeded = !leftBehind && run.status === 'done';
  if (shared.record.ended?.succeeded !== succeeded) shared.note({ ended: { at: now, succeeded } });
  const workspace = describeShared(machine, id, shared.record);
  // The last step of a run that is done has already brought its work in.
  const due = isDue(machine, { ...workspace, live: workspace.live && !succeeded }, now);
  // Awaited, or the turn would be given up while the folder is still being removed.
  return due && (await shared.saveAndRemove());
}

async function reviewPlain(machine: Machine, workspace: LocalWorkspace, now: number): Promise<boolean> {
  if (!isDue(machine, workspace, now)) return false;
  const task = await machine.plane.callsIn(workspace.companyId)('tasks.get', {
    taskId: workspace.taskId ?? '',
  });
  // A task that is blocked or waiting comes back to its workspace, however long that takes.
  return isFinished(task.status) && saveAndRemovePlain(machine, workspace);
}

export async function saveAndRemovePlain(
  { home }: Machine,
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

async function pruneStored(machine: Machine, workspaces: LocalWorkspace[], now: number) {
  const { home, config } = machine;
  const { logDays, savedWorkDays, maxStoredMb } = config.current.retention;
  const unpinned = workspaces.filter(({ state, hold, live }) => state !== 'in_use' && hold === null && !live);
  const stored = unpinned.flatMap((workspace) => storedOf(machine, workspace));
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

  // A record goes with the last thing that it describes.
  for (const workspace of unpinned.filter((each) => !each.onDisk && !storedOf(machine, each).length)) {
    for (const { id } of workspace.runs) await removeFolder(runFiles(home, id).folder);
    await removeFolder(workspaceFiles(home, workspace.id).folder);
  }
  return removed;
}

function storedOf({ home }: Machine, { id, runs, endedAt, startedAt }: LocalWorkspace): Stored[] {
  const at = endedAt ?? startedAt;
  const files = [
    ...runs.map((run) => ['logs', runFiles(home, run.id).log] as const),
    ...runs.map((run) => ['savedWork', runFiles(home, run.id).bundle] as const),
    ['savedWork', workspaceFiles(home, id).bundle] as const,
  ];
  return files.flatMap(([kind, path]) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? { kind, path, at, bytes: stats.size } : [];
  });
}
