import { newId } from '@company-agents/shared/contract/common';
import type { WorkState } from '@company-agents/shared/contract/work';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import type { NextStage } from '@company-agents/shared/wire/events';
import { quotesForge } from '../../forge/untrusted.ts';
import { pathspecsFor } from '../../workspace/pathspecs.ts';
import type { Job } from './job.ts';

const FEEDBACK_CHARS = 20_000;

/** The state of work whose branch is now at `tip`. A check or a review of another commit no longer counts. */
export async function withCommit(job: Job, state: WorkState, tip: string): Promise<WorkState> {
  const {
    mirror: { repo },
    run,
    branchName: branch,
  } = job;
  // Against another base, the same commit is another change.
  if (tip === state.commit && (state.landedAs || job.state?.base === state.base)) return state;
  const fresh = { checkedBy: null, review: null, landedAs: null };
  if (run.grant.step?.version)
    return tip === state.baseCommit ? state : { ...state, ...fresh, branch, commit: tip };
  const baseCommit = (await repo.mergeBase(tip, (await job.target()).commit)) ?? state.baseCommit;
  if (baseCommit === tip)
    return state.landedAs || state.pullRequest?.state === 'merged'
      ? state
      : { ...state, ...fresh, baseCommit, branch: null, commit: null };
  // A commit that comes after a merge is not part of it.
  const pullRequest =
    state.branch === branch && state.pullRequest?.state !== 'merged' ? state.pullRequest : null;
  return { ...state, ...fresh, baseCommit, branch, commit: tip, pullRequest };
}

/** Who must approve a commit. It is worked out again from the sealed settings just before landing. */
export async function reviewersOf({ spec, mirror }: Job, { baseCommit, commit, authorIds }: WorkState) {
  const pathspecs = (spec.protectedPaths ?? []).flatMap(pathspecsFor);
  const protectedFiles =
    commit && pathspecs.length ? await mirror.repo.changedFiles(baseCommit, commit, pathspecs) : [];
  const { reviewer } = spec;
  // An agent that has since had a hand in the work cannot review it.
  const agentId = reviewer && reviewer !== 'person' && !authorIds.includes(reviewer) ? reviewer : undefined;
  return { agentId, person: protectedFiles.length > 0 || (Boolean(reviewer) && !agentId), protectedFiles };
}

/** Decides the next stage of finished work. With none, the task is done. */
export async function advance(
  job: Job,
  state: WorkState,
): Promise<{ workState: WorkState; next?: NextStage }> {
  const { spec } = job;
  const { commit } = state;
  if (state.landedAs || state.pullRequest?.state === 'merged') return { workState: state };
  if (spec.check && state.checkedBy !== spec.check) return { workState: state, next: { stage: 'checking' } };
  if (!commit) return { workState: state };

  const lands = Boolean(spec.into) || (spec.land ?? 'branch') !== 'branch';
  const { agentId, person, protectedFiles } = await reviewersOf(job, state);
  if (!agentId && !person) return { workState: state, next: lands ? { stage: 'landing' } : undefined };

  const round = state.reviewRounds + 1;
  const reviewTask = agentId ? reviewTaskFor(job, state, commit, round) : undefined;
  const { repository } = spec;
  const { base, baseCommit, branch, summary } = state;
  const payload = {
    title: job.run.grant.title,
    repository,
    base,
    baseCommit,
    branch,
    commit,
    round,
    summary,
    protectedFiles: protectedFiles.slice(0, 100),
  };
  const reviewApproval = person ? { id: newId(), payload } : undefined;
  const review = { taskId: reviewTask?.id ?? null, approvalId: reviewApproval?.id ?? null };
  return {
    workState: { ...state, review, reviewRounds: round },
    next: { stage: 'in_review', reviewTask, reviewApproval, lands },
  };
}

/** The newest of what came from the pull request. Each is whole, since a cut would leave its fence open. */
function feedbackOf({ comments }: Job['run']['grant']): string {
  let text = '';
  for (const { author, body } of comments.toReversed())
    if (author.type === 'runner' && quotesForge(body) && text.length + body.length <= FEEDBACK_CHARS)
      text = `${body}\n\n${text}`;
  return text.trim();
}

function reviewTaskFor(
  { run, spec }: Job,
  { base, baseCommit, branch, summary }: WorkState,
  commit: string,
  round: number,
) {
  const { taskId, title, description, comments } = run.grant;
  const said = comments
    .filter(({ author }) => author.type !== 'runner')
    .slice(-10)
    .map(({ author, body }) => `- (${author.type}) ${truncate(body, 4000)}`);
  const feedback = feedbackOf(run.grant);
  const parts = [
    `Review the change that was made for this request.\n\n## The request: ${title}\n\n${truncate(description, LIMITS.textChars / 3)}`,
    said.length > 0 && `## Comments on it\n\n${said.join('\n')}`,
    feedback && `## Said on its pull request\n\n${feedback}`,
    summary && `## What its author says\n\n${truncate(summary, 4000)}`,
  ];
  const { repository, setup, machineId } = spec;
  return {
    id: newId(),
    title: truncate(`Review: ${title}`, LIMITS.titleChars),
    description: parts.filter(Boolean).join('\n\n'),
    work: {
      version: 1,
      repository,
      base,
      setup,
      machineId,
      branch,
      readOnly: true,
      review: { taskId, base: baseCommit, commit, round },
    } as const,
  };
}
