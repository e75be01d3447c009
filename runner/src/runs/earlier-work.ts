import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { git } from '../workspaces/git.ts';
import { runFiles } from './record.ts';
import type { Equip } from './setup.ts';

/** A task that is retried or reopened starts from what its last run saved, if that ran on this machine. */
export const equipEarlierWork: Equip = async ({ machine, grant, workspace, log }) => {
  if (!grant.lastRunId || grant.workspaceId !== grant.runId) return;
  const earlier = runFiles(machine.home, grant.lastRunId);
  // The id is the control plane's word. This machine's own record says whose work it is.
  if (!existsSync(earlier.bundle) || earlier.read()?.taskId !== grant.taskId) return;
  if (readdirSync(join(workspace.path, '.git', 'objects')).length) return;
  try {
    await git(workspace.path, 'fetch', '--quiet', earlier.bundle, 'HEAD');
    await git(workspace.path, 'reset', '--quiet', '--hard', 'FETCH_HEAD');
    log.write('system', `Starting from the work of run ${grant.lastRunId.slice(0, 8)}.`);
  } catch (error) {
    log.write(
      'system',
      `Starting afresh, since the last run's work could not be restored. ${messageOf(error)}`,
    );
  }
};
