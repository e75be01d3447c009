import { rmSync } from 'node:fs';
import type { StepBrief } from '@company-agents/shared/contract/steps';
import { messageOf } from '@company-agents/shared/errors';
import { z } from 'zod';
import { writeAtomically } from '../../base/files.ts';
import { takeTurn } from '../../base/mutex.ts';
import { readStored } from '../../base/stored.ts';
import { isDiskFull } from '../../daemon/disk.ts';
import type { Ending, Run } from '../../run/run.ts';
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

/** Makes a run one step of a workflow or routine. If it cannot be, the run is ended. */
export async function openStep(run: Run, brief: StepBrief): Promise<void> {
  const { companyId } = run.link;
  let step: Step;
  try {
    if (brief.id !== run.grant.taskId) throw new Error("The step's brief belongs to another task.");
    step = await readStep(run.machine.keyring, companyId, brief);
  } catch (error) {
    return run.end({ outcome: 'refused', error: messageOf(error) }, 'stop');
  }
  run.setup.timeoutSec = step.own.timeoutSec;
  try {
    if (brief.version) await enterSharedWorkspace(run, step);
    else run.workspace.open();
    briefStep(run, step);
  } catch (error) {
    if (isDiskFull(error)) throw error;
    run.end({ outcome: 'workspace', error: messageOf(error) }, 'stop');
  }
}

async function enterSharedWorkspace(run: Run, { brief, definition, own, scope }: Step): Promise<void> {
  const { machine, grant, setup } = run;
  const folder = run.workspace.path;
  // A run that lost its lease may still be clearing up in this very folder.
  const turn = await takeTurn(`working in ${folder}`);
  setup.afterReport.use(turn);

  const { repository } = definition;
  const shared = SharedWorkspace.forStep(machine, brief.workspaceId, {
    companyId: run.link.companyId,
    workflowRunId: brief.workflowRunId,
    keep: grant.keep,
    remote: repository && { url: repository.url, base: repository.base, branch: scope.run.branch ?? '' },
  });
  await shared.enter(folder, grant.agent);

  const verdictPath = workspaceFiles(machine.home, brief.workspaceId).verdict(grant.taskId);
  const earlier = readStored(verdictPath, verdictFile);
  const summary = () => earlier?.summary ?? run.lastSummary ?? grant.checkpoint?.progress.summary ?? null;
  if (earlier) {
    run.log.write('system', 'An earlier run had finished this step, so only its work is saved now.');
    run.end({ outcome: 'completed', output: earlier.output }, 'finish');
  }
  run.decided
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
