import { existsSync } from 'node:fs';
import { messageOf } from '@company-agents/shared/errors';
import { workspaceFiles } from '../workspace/records.ts';
import type { RunRecord } from '../workspace/run-records.ts';
import type { Ending, Run } from './run.ts';

export function recordOf({ link, grant, workspace, startedAt }: Run): RunRecord {
  const { taskId, keep, step } = grant;
  const sharedWorkspaceId = step?.version ? step.workspaceId : undefined;
  return {
    version: 1,
    companyId: link.companyId,
    taskId,
    workspacePath: workspace.path,
    sharedWorkspaceId,
    keep,
    startedAt,
  };
}

/** Saves a run's work, however it ended, and answers with whether all of it is safe outside the workspace. */
export async function saveRunWork({ workspace, files, log, grant }: Run): Promise<boolean> {
  // A step's work is in the workspace that it shares, which outlives it.
  if (grant.step?.version) return false;
  if (!existsSync(workspace.path)) return true;
  try {
    const { whole } = await workspace.save(files.bundle);
    if (!whole)
      log.write('system', `The workspace is kept, since it holds another git repository: ${workspace.path}`);
    return whole;
  } catch (error) {
    log.write(
      'system',
      `The work could not be saved, so its workspace is kept: ${workspace.path}. ${messageOf(error)}`,
    );
    return false;
  }
}

/** A workspace goes only after success, and only if its work is safe. */
export async function keepOrRemove(run: Run, { outcome }: Ending, saved: boolean): Promise<void> {
  try {
    run.files.write({ ...recordOf(run), saved, outcome, endedAt: Date.now() });
    const held = existsSync(workspaceFiles(run.machine.home, run.grant.workspaceId).hold);
    if (outcome === 'completed' && saved && !run.grant.keep && !held) await run.workspace.remove();
  } catch (error) {
    run.machine.notify('warn', `Could not clear up after run ${run.grant.runId}: ${messageOf(error)}`);
  }
}
