import type { WorkState } from '@company-agents/shared/contract/work';
import type { StepCheckpoint } from '@company-agents/shared/contract/workflow-runs';
import { UserError } from '../../base/errors.ts';
import type { Ending } from '../../run/handle.ts';
import { runCheck } from './check.ts';
import type { Job } from './job.ts';
import { findLanding, land } from './landing.ts';
import { advance, withCommit } from './progression.ts';

// Checking and landing. These runs start no agent, and believe only the task's sealed settings and state.

export const CHECKPOINT_FILES = 200;

/** Runs a stage, and returns how its run ends. */
export async function runStage(job: Job): Promise<Ending> {
  const { run, state: stored, branch } = job;
  if (!stored?.finished)
    return job.sendBack('There is no finished work on this repository yet, so the task goes to its agent.', {
      baseMoved: true,
    });
  const state = job.stateAt(stored.baseCommit);
  const landedAs = run.grant.stage === 'landing' && (await findLanding(job, state));
  if (landedAs) return { outcome: 'completed', workState: { ...state, landedAs } };

  const tip = await branch.tip();
  if (!tip && state.commit && !state.landedAs)
    throw new UserError(
      `The branch ${branch.name} is gone from ${job.spec.repository}. Push it again and retry the task, or comment to have it done anew.`,
    );
  // People and subtasks may have pushed since. What they pushed is checked and reviewed like the rest.
  const current = tip ? await withCommit(job, state, tip) : state;
  if (run.grant.stage === 'landing' && current.commit && current.commit === state.commit)
    return land(job, current, current.commit);

  const { check } = job.spec;
  if (check && current.checkedBy !== check && !current.landedAs) {
    const commit = current.commit ?? current.baseCommit;
    const failure = await runCheck(job, commit);
    if (failure) return job.sendBack(failure, { workState: current });
    await job.comment(`The check passed on ${commit.slice(0, 8)}.`);
  }
  return {
    outcome: 'completed',
    ...(await advance(job, { ...current, checkedBy: check ?? null })),
    checkpoint: await checkpointOf(job, current),
  };
}

/** A step whose subtasks added to its branch passes that commit on to the later steps. */
async function checkpointOf(
  { run, mirror }: Job,
  { baseCommit, commit, branch, summary }: WorkState,
): Promise<StepCheckpoint | undefined> {
  if (!run.grant.step?.version || !commit) return undefined;
  return {
    summary,
    commit,
    branch,
    changedFiles: (await mirror.repo.changedFiles(baseCommit, commit)).slice(0, CHECKPOINT_FILES),
  };
}
