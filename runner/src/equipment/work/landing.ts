import type { WorkState } from '@company-agents/shared/contract/work';
import { UserError } from '../../base/errors.ts';
import type { Ending } from '../../run/handle.ts';
import { Branch, resolveBase } from '../../workspace/branch.ts';
import { listFiles } from '../../workspace/capture.ts';
import { filesOf, mergeTrees } from '../../workspace/merge.ts';
import { Refused } from '../../workspace/remote-errors.ts';
import { ORIGIN } from '../../workspace/store.ts';
import { tellIfPending } from './briefing.ts';
import { runCheck } from './check.ts';
import type { Job } from './job.ts';
import { reviewersOf } from './progression.ts';
import { openPullRequest } from './pull-request.ts';

/** After this many pushes by others in a row, it goes to the back of the queue. */
const TRIES = 5;

/** The commit with which the work reached its target, if it has. A crash after the push is found out this way. */
export async function findLanding(job: Job, { commit }: WorkState): Promise<string | undefined> {
  const {
    mirror: { repo },
    spec,
  } = job;
  const { commit: tip } = await job.target();
  if (!commit || (spec.land === 'pr' && !spec.into) || !(await repo.isAncestor(commit, tip)))
    return undefined;
  const [first] = (
    await repo.text(['rev-list', '--ancestry-path', '--reverse', '--topo-order', `${commit}..${tip}`])
  ).split('\n');
  return first || commit;
}

/** A merge brings along all that the branch started from. After the base was changed or rewritten, that is more than the work. */
export async function refuseStrayHistory({ state, spec, mirror, base, branch }: Job): Promise<void> {
  const { repo, refs } = mirror;
  if (spec.land !== 'merge' || mirror.checkout) return;
  // The commits of a base that is gone have nowhere else to come from.
  if (!state?.commit || !refs.has(`${ORIGIN}${state.base}`)) return;
  const [start, tip] = [await repo.findCommit(state.baseCommit), await branch.tip()];
  if (!start || !tip || (await repo.isAncestor(start, base.commit)) || !(await repo.isAncestor(start, tip)))
    return;
  throw new UserError(
    `${branch.name} starts from ${start.slice(0, 8)} of ${state.base}, which ${base.name} does not have, so a merge would bring along commits that are not this task's. Rebase the branch onto ${base.name} and retry the task, or set its --land to branch.`,
  );
}

/** Lands a commit that is the tip of the task's branch. */
export async function land(job: Job, state: WorkState, commit: string): Promise<Ending> {
  const { spec, mirror, base } = job;
  const missing = await missingApproval(job, state);
  if (missing) return { outcome: 'refused', error: `Nothing was landed: ${missing}` };
  const merges = spec.land === 'merge' && !spec.into && !mirror.checkout;
  const failure = !merges && spec.check && state.checkedBy !== spec.check && (await runCheck(job, commit));
  if (failure) return job.sendBack(failure);

  if (spec.into) return joinParent(job, state, commit, spec.into);
  if (merges) return merge(job, state, commit);
  if (mirror.checkout) {
    const command = `git merge ${mirror.refs.has(job.branch.pendingRef) ? job.branch.pendingRef : job.branchName}`;
    await job.comment(
      `${mirror.checkout} has no upstream to land on, so the work stays on its branch. To take it, run there, on ${base.name}: ${command}`,
    );
  } else if (spec.land === 'pr') return openPullRequest(job, state, commit);
  return { outcome: 'completed', workState: state };
}

/** The control plane says that the work was approved. Only the sealed verdicts, on this very commit, can show it. */
async function missingApproval(job: Job, state: WorkState): Promise<string | undefined> {
  const { reviewTask, reviewApproval } = job.run.grant;
  const { agentId, person } = await reviewersOf(job, state);
  const verdict = reviewTask?.id === state.review?.taskId ? reviewTask?.workState?.verdict : undefined;
  if (agentId && !(verdict?.approved && verdict.commit === state.commit && verdict.reviewerId === agentId))
    return 'its reviewer has given no sealed approval of this commit.';
  if (person && !(reviewApproval?.id === state.review?.approvalId && reviewApproval?.decision?.approved))
    return 'no person has given a sealed approval of this commit.';
  return undefined;
}

async function joinParent(job: Job, state: WorkState, commit: string, into: string): Promise<Ending> {
  const parent = new Branch(job.mirror, into);
  const published = await parent.publish(commit, job.pushTerms(job.run.signal, false));
  if (published.conflict) return conflicts(job, state, into, published.conflict.files);
  await tellIfPending(job, parent);
  return { outcome: 'completed', workState: { ...state, landedAs: published.tip } };
}

/** Always makes a merge commit, so that every commit on the base's first-parent line is one that was checked. */
async function merge(job: Job, state: WorkState, commit: string): Promise<Ending> {
  const { spec, mirror, run } = job;
  const { repo } = mirror;
  const { by, sign, confirm } = job.pushTerms(run.signal, false);
  for (let tries = 0; tries < TRIES; tries++) {
    const { base } = job;
    if (!mirror.refs.has(`${ORIGIN}${base.name}`))
      throw new UserError(`The base ${base.name} is not a branch, so nothing can be merged into it.`);
    const merged = await mergeTrees(repo, base.commit, commit);
    if (merged.unmerged.length) return conflicts(job, state, base.name, filesOf(merged));
    const message = job.redacted(
      `${run.grant.title.replace(/\s+/g, ' ')}\n\n${state.summary ?? ''}\n\nMerges ${job.branchName}.`.replace(
        /\n{3,}/g,
        '\n\n',
      ),
    );
    const unsigned = await repo.commit(merged.tree, [base.commit, commit], message, by);
    const landing = (await sign(unsigned))(unsigned);

    const passedAlone = state.checkedBy === spec.check;
    const failure =
      !(passedAlone && merged.tree === (await repo.treeOf(commit))) && (await runCheck(job, landing));
    if (failure) {
      const why = passedAlone
        ? `The change passed by itself, and fails on top of ${base.name} as that is now. ${failure}`
        : failure;
      return job.sendBack(why, { workState: { ...state, behindBase: true }, baseMoved: passedAlone });
    }
    await confirm();
    try {
      await mirror.push(
        [{ ref: `refs/heads/${base.name}`, commit: landing, expected: base.commit }],
        `the merge into ${base.name}`,
      );
      await job.comment(`Merged into ${base.name} as ${landing.slice(0, 8)}.`);
      return { outcome: 'completed', workState: { ...state, landedAs: landing } };
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      if (!error.moved)
        throw new UserError(
          `${error.message}\nThe work is on ${job.branchName}. To open a pull request instead, set the task's --land to pr and retry it.`,
        );
    }
    await mirror.fetch();
    job.base = await resolveBase(mirror, base.name);
    const landedAs = await findLanding(job, state);
    if (landedAs) return { outcome: 'completed', workState: { ...state, landedAs } };
  }
  return {
    outcome: 'released',
    error: `Others kept pushing to ${job.base.name}, so it waits for another turn.`,
  };
}

function conflicts(job: Job, state: WorkState, name: string, files: string[]): Promise<Ending> {
  const why = `${name} has moved, and now conflicts with this work in ${listFiles(files)}. Resolve the conflicts.`;
  return job.sendBack(why, { workState: { ...state, behindBase: true }, baseMoved: true });
}
