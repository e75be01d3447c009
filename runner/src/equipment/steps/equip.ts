import type { StepBrief } from '@company-agents/shared/contract/steps';
import { messageOf } from '@company-agents/shared/errors';
import { isLinkTrouble } from '../../base/errors.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import type { Keyring } from '../../vault/keyring.ts';
import { guarded, openRepositoryWork } from '../work/open.ts';
import { openPlainWork } from '../work/plain.ts';
import type { WorkParts } from '../work/site.ts';
import { briefStep } from './briefing.ts';
import { readStep, type Step } from './step.ts';
import { enterWorkflowWorkspace } from './workspace.ts';

/** Makes a run one step of a workflow or routine. If it cannot be, the run is ended. */
export async function openStep(
  parts: WorkParts & { keyring: Keyring },
  setup: RunSetup,
  run: RunHandle,
  brief: StepBrief,
): Promise<void> {
  let step: Step;
  try {
    if (brief.id !== run.grant.taskId) throw new Error("The step's brief belongs to another task.");
    step = await readStep(parts.keyring, run.companyId, brief);
  } catch (error) {
    if (isLinkTrouble(error)) throw error;
    return run.end({ outcome: 'refused', error: messageOf(error) }, 'stop');
  }
  setup.timeoutSec = step.own.timeoutSec;
  const { work } = run.grant;
  await guarded(run, async () => {
    if (brief.version) await enterWorkflowWorkspace(parts, setup, run, step);
    else if (work?.repository) await openRepositoryWork(parts, setup, run, work);
    else await openPlainWork(parts, setup, run);
    if (!run.ending) briefStep(setup, run.workspace, step);
  });
}
