import type { WorkSpec } from '@company-agents/shared/contract/work';
import { isDiskFull, isLinkTrouble } from '../../base/errors.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import { lockFolder } from '../../workspace/clone-record.ts';
import { Authoring } from './authoring.ts';
import { endingFor, Job } from './job.ts';
import { refuseStrayHistory } from './landing.ts';
import { openReadOnly } from './read-only.ts';
import type { WorkParts } from './site.ts';
import { runStage } from './stages.ts';

/** Opens a run's work on a repository, or runs its stage. An error ends the run, and is no fault of its agent's. */
export async function guarded(run: RunHandle, open: () => Promise<void>): Promise<void> {
  try {
    await open();
  } catch (error) {
    if (isDiskFull(error) || isLinkTrouble(error)) throw error;
    run.end(endingFor(error), 'stop');
  }
}

export async function openRepositoryWork(
  parts: WorkParts,
  setup: RunSetup,
  run: RunHandle,
  spec: WorkSpec,
): Promise<void> {
  const folder = run.workspace.path;
  setup.afterReport.use(await lockFolder(folder, run.signal));
  const job = await Job.begin(parts, setup, run, spec);
  await refuseStrayHistory(job);
  if (run.grant.stage) run.end(await runStage(job), 'finish');
  else if (spec.readOnly) await openReadOnly(job);
  else await Authoring.begin(job, job.cloneAt(folder));
}
