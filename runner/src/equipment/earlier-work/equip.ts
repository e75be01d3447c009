import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { isDiskFull } from '../../daemon/disk.ts';
import { git } from '../../host/git.ts';
import type { Run } from '../../run/run.ts';
import type { Equip } from '../../run/setup.ts';
import { RUNNER } from '../../workspace/history.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { saveWork } from '../../workspace/saved-work.ts';

/** A task that is retried or reopened starts from the newest work that it left on this machine. */
export const equipEarlierWork: Equip = async (run) => {
  const { grant, workspace, log } = run;
  if (!grant.earlierRunIds.length || grant.step?.version) return;
  if (readdirSync(join(workspace.path, '.git', 'objects')).length) return;
  try {
    for (const runId of grant.earlierRunIds) {
      const bundle = await bundleOf(run, runId);
      if (!bundle) continue;
      await git(workspace.path, 'fetch', '--quiet', bundle, 'HEAD');
      await git(workspace.path, 'reset', '--quiet', '--hard', 'FETCH_HEAD');
      return log.write('system', `Starting from the work of run ${runId.slice(0, 8)}.`);
    }
  } catch (error) {
    if (isDiskFull(error)) throw error;
    log.write(
      'system',
      `Starting afresh, since the last run's work could not be restored. ${messageOf(error)}`,
    );
  }
};

async function bundleOf({ machine, grant }: Run, runId: string): Promise<string | undefined> {
  // One that lost its lease may still be saving its work.
  await machine.pool.find(runId)?.saved;
  const { read, bundle } = runFiles(machine.home, runId);
  const record = read();
  // The id is the control plane's word. This machine's own record says whose work it is.
  if (record?.taskId !== grant.taskId) return undefined;
  // A runner that was killed outright saved nothing, but left the workspace.
  if (!existsSync(bundle) && !record.endedAt && existsSync(record.workspacePath))
    await saveWork(record.workspacePath, RUNNER, bundle);
  return existsSync(bundle) ? bundle : undefined;
}
