import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import type { WorkspaceView } from '@company-agents/shared/contract/workspaces';
import type { Home } from '../../base/paths.ts';
import type { LiveConfig } from '../../config/live.ts';
import type { Run } from '../../run/run.ts';
import { cloneFile } from '../../workspace/clone-record.ts';
import { type SharedRecord, workspaceFiles, workspaceRecordsIn } from '../../workspace/records.ts';
import { type RunRecord, runFiles } from '../../workspace/run-records.ts';

export const DAY_MS = 86_400_000;
const RECORDS_AT_A_TIME = 100;

/** What is needed to tell which workspaces exist, and which are in use. */
export interface Inventory {
  home: Home;
  config: LiveConfig;
  pool: { list(): Run[] };
}

export type LocalRun = RunRecord & { id: string };

/** A workspace that this machine has or had, of a plain task or of a workflow run. */
export interface LocalWorkspace extends Omit<WorkspaceView, 'expiresAt' | 'endedAt'> {
  companyId: string;
  /** An agent is at work in it now. */
  live: boolean;
  startedAt: number;
  endedAt: number | null;
  /** Oldest first. */
  runs: LocalRun[];
  shared?: SharedRecord;
  bundle: string | undefined;
}

/** Newest first. */
export async function listWorkspaces(parts: Inventory): Promise<LocalWorkspace[]> {
  const { home } = parts;
  const runs = await readEach(home.runRecords, (id) => {
    const record = runFiles(home, id).read();
    return record && { ...record, id };
  });
  const runsIn = Map.groupBy(
    runs.sort((a, b) => a.startedAt - b.startedAt),
    (run) => run.sharedWorkspaceId ?? basename(run.workspacePath),
  );
  const shared = await readEach(workspaceRecordsIn(home), (id) => {
    const record = workspaceFiles(home, id).read();
    return record && describeShared(parts, id, record, runsIn.get(id));
  });
  const sharedIds = new Set(shared.map(({ id }) => id));
  const plain = [...runsIn].flatMap(([id, its]) => (sharedIds.has(id) ? [] : describePlain(parts, id, its)));
  return [...shared, ...plain].sort((a, b) => b.startedAt - a.startedAt);
}

async function readEach<Item>(folder: string, read: (name: string) => Item | undefined): Promise<Item[]> {
  const items: Item[] = [];
  for (const [index, name] of (await readdir(folder).catch(() => [])).entries()) {
    if (index % RECORDS_AT_A_TIME === 0) await breathe();
    try {
      const item = read(name);
      if (item) items.push(item);
    } catch {
      // A record that is damaged, or from a newer version, is left alone along with what it describes.
    }
  }
  return items;
}

export function describeShared(
  parts: Inventory,
  id: string,
  shared: SharedRecord,
  runs: LocalRun[] = [],
): LocalWorkspace {
  const { companyId, workflowRunId, path, keep, startedAt, ended } = shared;
  const files = workspaceFiles(parts.home, id);
  return {
    id,
    companyId,
    workflowRunId,
    path,
    keep,
    startedAt,
    runs,
    shared,
    taskId: null,
    runId: null,
    onDisk: existsSync(path),
    live: parts.pool.list().some(({ grant }) => grant.step?.workspaceId === id),
    state: ended ? (ended.succeeded ? 'succeeded' : 'failed') : 'in_use',
    hold: files.readHold(),
    branch: shared.remote?.branch ?? null,
    endedAt: ended?.at ?? null,
    bundle: existsSync(files.bundle) ? files.bundle : undefined,
  };
}

function describePlain({ home, pool }: Inventory, id: string, runs: LocalRun[]): LocalWorkspace {
  const last = runs.at(-1) as LocalRun;
  const live = pool.list().some(({ grant }) => grant.runId === last.id);
  return {
    id,
    companyId: last.companyId,
    workflowRunId: null,
    path: last.workspacePath,
    keep: last.keep,
    startedAt: last.startedAt,
    runs,
    taskId: last.taskId,
    runId: last.id,
    onDisk: existsSync(last.workspacePath),
    live,
    state: live ? 'in_use' : last.outcome === 'completed' ? 'succeeded' : 'failed',
    hold: workspaceFiles(home, id).readHold(),
    branch: cloneFile(home, last.workspacePath).read()?.branch ?? null,
    // A run that died with the runner never recorded its end.
    endedAt: live ? null : (last.endedAt ?? last.startedAt),
    bundle: runs.map((run) => runFiles(home, run.id).bundle).findLast((path) => existsSync(path)),
  };
}

/** When retention may remove a workspace's folder, if ever. */
export function expiryOf(
  { config }: Inventory,
  { onDisk, keep, hold, state, endedAt }: LocalWorkspace,
): number | null {
  if (!onDisk || keep || hold !== null || endedAt === null) return null;
  return state === 'failed' ? endedAt + config.current.retention.failedDays * DAY_MS : endedAt;
}

export function workspaceView(parts: Inventory, workspace: LocalWorkspace): WorkspaceView {
  const { id, taskId, runId, workflowRunId, path, onDisk, state, keep, hold, branch } = workspace;
  const iso = (time: number | null) => (time === null ? null : new Date(time).toISOString());
  const times = { expiresAt: iso(expiryOf(parts, workspace)), endedAt: iso(workspace.endedAt) };
  return { id, taskId, runId, workflowRunId, path, onDisk, state, keep, hold, branch, ...times };
}
