import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isFinished } from '@company-agents/shared/contract/choices';
import type { Task } from '@company-agents/shared/contract/tasks';
import { isOver } from '@company-agents/shared/contract/workflow-runs';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { acquireLock } from '../../base/mutex.ts';
import type { Notify } from '../../base/notices.ts';
import { allowsRepository } from '../../config/repositories.ts';
import { SHARED } from '../../equipment/services/place.ts';
import { repositorySpecOf } from '../../equipment/work/settings.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import type { Plane } from '../../link/plane.ts';
import { capture } from '../../workspace/capture.ts';
import { cloneFile, lockFolder, removeClone } from '../../workspace/clone-record.ts';
import { Mirror } from '../../workspace/mirror.ts';
import { workspaceFiles, workspaceRoot } from '../../workspace/records.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { keepScratch } from '../../workspace/scratch.ts';
import { Snapshots, tasksWithSnapshots } from '../../workspace/snapshots.ts';
import { UNCOMMITTED_WORK, WorkflowWorkspace } from '../../workspace/workflow-workspace.ts';
import { sweep } from './caches.ts';
import type { Inventory } from './inventory.ts';
import { describeShared, expiryOf, type LocalWorkspace, listWorkspaces } from './inventory.ts';
import { tendMirrors } from './mirrors.ts';
import { confinedSite } from './remains.ts';
import { pruneStored } from './stored.ts';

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
        : reviewTask(parts, workspace, asOf);
      if (await removed) workspaces++;
    } catch (error) {
      // A workspace that cannot be checked is kept until the next pass.
      if (!(error instanceof ApiError)) parts.notify('warn', `Kept ${workspace.path}: ${messageOf(error)}`);
    }
  }
  const stored = await pruneStored(parts, await listWorkspaces(parts), now);
  await sweep(parts.home, [SHARED, ...parts.pool.list().map(({ grant }) => grant.runId)], now);
  await clearMissedSnapshots(parts, all);
  await tendMirrors(parts, now);
  return { workspaces, ...stored };
}

const isDue = (parts: RetentionParts, workspace: LocalWorkspace, now: number) =>
  !workspace.live && (expiryOf(parts, workspace) ?? Number.POSITIVE_INFINITY) <= now;

/** Records the end of a workspace's workflow run, and removes the workspace if it has expired. */
export async function reviewShared(parts: RetentionParts, id: string, now = Date.now()): Promise<boolean> {
  const record = workspaceFiles(parts.home, id).read();
  if (!record || (record.ended && !existsSync(record.path))) return false;
  const shared = new WorkflowWorkspace(parts.home, id, record);
  const run = await parts.plane
    .callsIn(record.companyId)('workflowRuns.get', { workflowRunId: record.workflowRunId })
    .catch(unlessArchived);
  const leftBehind = run && run.workspaceId !== id;
  if (run && !leftBehind && !isOver(run.status)) return false;
  const succeeded = run ? !leftBehind && run.status === 'done' : Boolean(shared.record.ended?.succeeded);
  if (shared.record.ended?.succeeded !== succeeded) shared.note({ ended: { at: now, succeeded } });
  const due = (live: boolean) => isDue(parts, { ...describeShared(parts, id, shared.record), live }, now);
  // In a successful run, the last step has merged its work and is only clearing up.
  if (!due(!succeeded && describeShared(parts, id, shared.record).live)) return false;
  using _ = await lockFolder(shared.path);
  // Awaited, or the lock would be released while the folder is still being removed.
  return due(false) && (await shared.saveAndRemove(await confinedSite(parts)));
}

async function reviewTask(parts: RetentionParts, workspace: LocalWorkspace, now: number): Promise<boolean> {
  if (!isDue(parts, workspace, now)) return false;
  const task = await parts.plane
    .callsIn(workspace.companyId)('tasks.get', { taskId: workspace.taskId ?? '' })
    .catch(unlessArchived);
  // A blocked or waiting task keeps its workspace, however long it waits.
  if (task && !isFinished(task.status)) return false;
  using _ = await lockFolder(workspace.path);
  return !wasRunSince(parts, workspace) && (await saveAndRemoveTask(parts, workspace));
}

/** A record that its company no longer has was archived, and so is over. A company that is not found says nothing. */
function unlessArchived(error: unknown): undefined {
  const isGone =
    error instanceof ApiError && error.code === 'not_found' && /in this company/.test(error.message);
  if (!isGone) throw error;
}

function wasRunSince({ home }: RetentionParts, { path, runId }: LocalWorkspace): boolean {
  return (cloneFile(home, path).read()?.runId ?? runId) !== runId;
}

/** `force` is a person's request. The caller holds the folder's lock. */
export async function saveAndRemoveTask(
  parts: RetentionParts,
  { path, runId }: Pick<LocalWorkspace, 'path' | 'runId'>,
  force = false,
): Promise<boolean> {
  const { home } = parts;
  if (!existsSync(path)) return false;
  const files = runFiles(home, runId ?? '');
  const [record, clone] = [files.read(), cloneFile(home, path).read()];
  const source =
    record?.source ?? (clone && { address: clone.address, store: clone.stores[0] ?? '', base: clone.floor });
  const bundle = { path: files.bundle, known: source && [source.base] };
  const { whole, tree } = await capture(await confinedSite(parts), path, { ...UNCOMMITTED_WORK, bundle });
  if (!whole && !force) return false;
  // What is saved only now is kept from now, however long ago its run ended.
  const savedAt = force || tree !== record?.savedTree ? Date.now() : record?.savedAt;
  if (record) files.write({ ...record, saved: true, savedTree: tree, savedAt, source });
  if (clone && !clone.disposable) await keepScratch(home, path, clone.ownFolders);
  await removeClone(home, path);
  return true;
}

/** A task on a repository has ended. Its snapshots go, and so does its folder if it is done. */
export async function clearUpAfter(parts: RetentionParts, companyId: string, taskId: string): Promise<void> {
  const { home, config, plane } = parts;
  const path = join(workspaceRoot(home, config.current), taskId);
  // A run that was told to stop may still be clearing up, and a follow-up may have begun.
  using _ = await lockFolder(path);
  const task = await plane.callsIn(companyId)('tasks.get', { taskId });
  if (!isFinished(task.status)) return;
  const clone = cloneFile(home, path).read();
  const kept = task.keep || workspaceFiles(home, taskId).readHold() !== null;
  if (clone?.companyId === companyId && task.status === 'done' && !kept)
    await saveAndRemoveTask(parts, { path, runId: clone.runId });
  await clearSnapshots(parts, companyId, task);
}

async function clearSnapshots(
  { home, supervisor, plane, config }: RetentionParts,
  companyId: string,
  task: Task,
): Promise<void> {
  const { repository } = (await repositorySpecOf(plane.callsIn(companyId), task)) ?? {};
  if (!repository || !allowsRepository(config.current.allowedRepositories, repository)) return;
  // This machine's own copies stay for a retry of a task that did not succeed.
  await new Snapshots(Mirror.of({ home, supervisor }, repository), task.id).clear({
    ownToo: task.status === 'done',
  });
}

/** The remote, or this machine, may have been away when a task ended. */
async function clearMissedSnapshots(parts: RetentionParts, workspaces: LocalWorkspace[]): Promise<void> {
  const runs = workspaces
    .flatMap((workspace) => workspace.runs)
    .filter(({ source }) => source?.address && existsSync(source.store));
  for (const [address, its] of Map.groupBy(runs, ({ source }) => source?.address ?? '')) {
    const pushed = tasksWithSnapshots(Mirror.of(parts, address));
    for (const { taskId, companyId } of its.filter((run) => pushed.delete(run.taskId))) {
      const task = await parts.plane
        .callsIn(companyId)('tasks.get', { taskId })
        .catch(() => undefined);
      if (task && isFinished(task.status)) await clearSnapshots(parts, companyId, task).catch(() => {});
    }
  }
}
