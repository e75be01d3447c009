import { existsSync } from 'node:fs';
import { messageOf } from '@company-agents/shared/errors';
import type { RunRecord } from '../workspace/run-records.ts';
import type { RunHandle } from './handle.ts';

/** Saves a run's work, however it ended. Returns whether all of it is safe outside the workspace. */
export async function saveRunWork(
  { workspace, log, grant }: Pick<RunHandle, 'workspace' | 'log' | 'grant'>,
  bundlePath: string,
): Promise<boolean> {
  // A step's work is in the workflow run's workspace, which outlives the step.
  if (grant.step?.version) return false;
  if (!existsSync(workspace.path)) return true;
  try {
    const { whole } = await workspace.save(bundlePath);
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

export function recordOf(
  { companyId, grant, workspace }: Pick<RunHandle, 'companyId' | 'grant' | 'workspace'>,
  startedAt: number,
): RunRecord {
  const { taskId, keep, step } = grant;
  const sharedWorkspaceId = step?.version ? step.workspaceId : undefined;
  return { version: 1, companyId, taskId, workspacePath: workspace.path, sharedWorkspaceId, keep, startedAt };
}
