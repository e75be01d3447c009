import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { StepBrief } from '@company-agents/shared/contract/steps';
import { messageOf } from '@company-agents/shared/errors';
import { z } from 'zod';
import { isDiskFull, isLinkTrouble } from '../../base/errors.ts';
import { writeAtomically } from '../../base/files.ts';
import { acquireLock } from '../../base/mutex.ts';
import type { Home } from '../../base/paths.ts';
import { readStored } from '../../base/stored.ts';
import { whenAborted } from '../../base/wait.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import type { Ending, RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import type { Keyring } from '../../vault/keyring.ts';
import { workspaceFiles } from '../../workspace/records.ts';
import { SharedWorkspace } from '../../workspace/shared.ts';
import { briefStep } from './briefing.ts';
import { readStep, type Step } from './step.ts';

/** An agent's `mark_complete`, kept until it has been reported, so that a crash while pushing repeats no step. */
const verdictFile = z.object({
  version: z.literal(1),
  output: z.unknown().optional(),
  summary: z.string().nullable(),
});

interface StepParts {
  home: Home;
  keyring: Keyring;
  supervisor: Supervisor;
  workspaceRoot: string;
}

/** Makes a run one step of a workflow or routine. If it cannot be, the run is ended. */
export async function openStep(
  parts: StepParts,
  setup: RunSetup,
  run: RunHandle,
  brief: StepBrief,
): Promise<void> {
  const { companyId } = run;
  let step: Step;
  try {
    if (brief.id !== run.grant.taskId) throw new Error("The step's brief belongs to another task.");
    step = await readStep(parts.keyring, companyId, brief);
  } catch (error) {
    if (isLinkTrouble(error)) throw error;
    return run.end({ outcome: 'refused', error: messageOf(error) }, 'stop');
  }
  setup.timeoutSec = step.own.timeoutSec;
  try {
    if (brief.version) await enterSharedWorkspace(parts, setup, run, step);
    else run.workspace.open();
    briefStep(setup, run.workspace, step);
  } catch (error) {
    if (isDiskFull(error)) throw error;
    run.end({ outcome: 'workspace', error: messageOf(error) }, 'stop');
  }
}

async function enterSharedWorkspace(
  parts: StepParts,
  setup: RunSetup,
  run: RunHandle,
  { brief, definition, own, scope }: Step,
): Promise<void> {
  const { grant } = run;
  const folder = run.workspace.path;
  // A run that lost its lease may still be cleaning up in this folder.
  setup.afterReport.use(await acquireLock(`working in ${folder}`));

  const { repository } = definition;
  const shared = SharedWorkspace.forStep(parts, brief.workspaceId, {
    path: join(parts.workspaceRoot, brief.workspaceId),
    companyId: run.companyId,
    workflowRunId: brief.workflowRunId,
    keep: grant.keep,
    remote: repository && { url: repository.url, base: repository.base, branch: scope.run.branch ?? '' },
  });
  await shared.enter(folder, grant.agent);

  const verdictPath = workspaceFiles(parts.home, brief.workspaceId).verdict(grant.taskId);
  const earlier = readStored(verdictPath, verdictFile);
  const summary = () => earlier?.summary ?? run.lastSummary ?? grant.checkpoint?.progress.summary ?? null;
  if (earlier) {
    run.log.write('system', 'An earlier run had finished this step, so only its work is saved now.');
    run.end({ outcome: 'completed', output: earlier.output }, 'finish');
  }
  whenAborted(run.signal)
    .then(() => {
      if (run.ending?.outcome !== 'completed') return;
      const verdict = run.secrets.value({ version: 1, output: run.ending.output, summary: summary() });
      writeAtomically(verdictPath, JSON.stringify(verdict));
    })
    .catch((error) => run.log.write('system', messageOf(error)));

  const forgetVerdict = () => rmSync(verdictPath, { force: true });
  setup.conclude = async (ending): Promise<Ending> => {
    const work = { folder, committer: grant.agent, stepId: own.id, title: grant.title };
    try {
      if (ending.outcome !== 'completed') {
        await shared.setAside(work);
        return ending;
      }
      const landed = await shared.land(work);
      if ('conflicts' in landed) {
        forgetVerdict();
        const error = `A step that ran beside this one changed the same lines of ${landed.conflicts.join(', ')}. This attempt's commits are on the branch unmerged/${own.id} of the workspace.`;
        return { outcome: 'workspace', error };
      }
      setup.afterReport.defer(forgetVerdict);
      return { ...ending, checkpoint: { ...landed, summary: summary() } };
    } catch (error) {
      run.log.write('system', messageOf(error));
      return ending.outcome === 'completed' ? { outcome: 'workspace', error: messageOf(error) } : ending;
    }
  };
}
