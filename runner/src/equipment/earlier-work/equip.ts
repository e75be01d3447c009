import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { isDiskFull } from '../../base/errors.ts';
import type { Home } from '../../base/paths.ts';
import { git } from '../../host/git.ts';
import type { Equip } from '../../run/setup.ts';
import { RUNNER } from '../../workspace/history.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { saveWork } from '../../workspace/saved-work.ts';

/** A task that is retried or reopened starts from the newest work that it left on this machine. */
export const equipEarlierWork =
  (home: Home, whenSaved: (runId: string) => Promise<void> | undefined): Equip =>
  async (_, run) => {
    const { grant, workspace, log } = run;
    if (!grant.earlierRunIds.length || grant.step?.version) return;
    if (readdirSync(join(workspace.path, '.git', 'objects')).length) return;
    try {
      for (const runId of grant.earlierRunIds) {
        // A run that lost its lease may still be saving its work.
        await whenSaved(runId);
        const bundle = await bundleOf(home, grant.taskId, runId);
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

async function bundleOf(home: Home, taskId: string, runId: string): Promise<string | undefined> {
  const { read, bundle } = runFiles(home, runId);
  const record = read();
  // The control plane named this run, so the local record must confirm that it was for this task.
  if (record?.taskId !== taskId) return undefined;
  // A runner that was killed outright saved nothing, but left the workspace.
  if (!existsSync(bundle) && !record.endedAt && existsSync(record.workspacePath))
    await saveWork(record.workspacePath, RUNNER, bundle);
  return existsSync(bundle) ? bundle : undefined;
}
