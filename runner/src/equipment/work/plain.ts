import { existsSync } from 'node:fs';
import { messageOf } from '@company-agents/shared/errors';
import { isDiskFull } from '../../base/errors.ts';
import { removeFolder } from '../../base/files.ts';
import type { RunHandle, WorkKeeper } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import { capture, isUntouched } from '../../workspace/capture.ts';
import { openPlain, restorePlain } from '../../workspace/plain.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { UNCOMMITTED_WORK } from '../../workspace/workflow-workspace.ts';
import type { WorkParts } from './site.ts';
import { isKept, siteOf, whileSaving } from './site.ts';

/** Gives a task with no repository its workspace. Its work is saved on this machine, however the run ends. */
export async function openPlainWork(parts: WorkParts, setup: RunSetup, run: RunHandle): Promise<void> {
  const { grant, workspace, log } = run;
  const isNew = !existsSync(workspace.path);
  openPlain(workspace.path, grant.agent);
  if (isNew && grant.earlierRunIds.length) await restoreEarlierWork(parts, setup, run);

  const saved: WorkKeeper['saved'] = { saved: true };
  setup.work = {
    saved,
    async conclude(ending) {
      try {
        if (!existsSync(workspace.path) || isUntouched(workspace.path, undefined)) return ending;
        const options = {
          ...UNCOMMITTED_WORK,
          by: grant.agent,
          bundle: { path: runFiles(parts.home, grant.runId).bundle },
        };
        const { whole, tree } = await capture(
          await siteOf(parts, setup, whileSaving(run)),
          workspace.path,
          options,
        );
        Object.assign(saved, { saved: whole, savedTree: tree });
        if (!whole)
          log.write(
            'system',
            `The workspace is kept, since it holds another git repository, a damaged one or files that may not be read: ${workspace.path}`,
          );
      } catch (error) {
        saved.saved = false;
        log.write(
          'system',
          `The work could not be saved, so its workspace is kept: ${workspace.path}. ${messageOf(error)}`,
        );
      }
      return ending;
    },
  };
  setup.afterReport.defer(async () => {
    if (run.ending?.outcome === 'completed' && saved.saved && !isKept(parts, run))
      await removeFolder(workspace.path);
  });
}

/** A task that is retried or reopened starts from the newest work that it left on this machine. */
async function restoreEarlierWork(
  parts: WorkParts,
  setup: RunSetup,
  { grant, workspace, log, signal }: RunHandle,
): Promise<void> {
  try {
    for (const runId of grant.earlierRunIds) {
      // A run that lost its lease may still be saving its work.
      await parts.whenSaved(runId);
      const { read, bundle } = runFiles(parts.home, runId);
      const record = read();
      // The control plane named this run, so the local record must confirm that it was for this task.
      if (record?.taskId !== grant.taskId || record.source) continue;
      const site = await siteOf(parts, setup, signal);
      // A runner that was killed outright saved nothing, but left the workspace.
      if (!existsSync(bundle) && !record.endedAt && existsSync(record.workspacePath))
        await capture(site, record.workspacePath, { ...UNCOMMITTED_WORK, bundle: { path: bundle } });
      if (!existsSync(bundle)) continue;
      await restorePlain(site, workspace.path, bundle);
      return log.write('system', `Starting from the work of run ${runId.slice(0, 8)}.`);
    }
  } catch (error) {
    if (isDiskFull(error)) throw error;
    log.write(
      'system',
      `Starting afresh, since the last run's work could not be restored. ${messageOf(error)}`,
    );
  }
}
