import type { WorkState } from '@company-agents/shared/contract/work';
import { truncate } from '@company-agents/shared/text';
import { UserError } from '../../base/errors.ts';
import { asMarkdown, costLine, withPart } from '../../forge/description.ts';
import type { Forge, PullRequest } from '../../forge/forge.ts';
import { ForgeError, isFault } from '../../forge/forge.ts';
import { oneLine } from '../../forge/untrusted.ts';
import type { Ending } from '../../run/handle.ts';
import type { Job } from './job.ts';
import { Declined } from './job.ts';

const TITLE_CHARS = 256;
const SUMMARY_CHARS = 10_000;

/** The landing stage for `--land pr`. The forge is asked first, so a run after a crash opens no second one. */
export async function openPullRequest(job: Job, state: WorkState, commit: string): Promise<Ending> {
  const pull = await ensurePullRequest(job, state, commit).catch((error) => {
    if (!(error instanceof ForgeError)) throw error;
    if (error.fault !== 'invalid')
      throw new Declined(error.fault === 'unavailable' ? 'forge_unreachable' : 'forge_token', error.message);
    throw new UserError(
      `${error.message} The work is on ${job.branchName}. To land it another way, set the task's --land to branch or merge, and retry it.`,
    );
  });
  const { url, number, mergedAs } = pull;
  if (number !== state.pullRequest?.number) await job.comment(`Its pull request is ${url}`);
  return {
    outcome: 'completed',
    pullRequest: pull.state,
    workState: { ...state, landedAs: mergedAs, pullRequest: { url, number, state: pull.state } },
  };
}

async function ensurePullRequest(job: Job, state: WorkState, commit: string): Promise<PullRequest> {
  const { run, branchName: branch, base } = job;
  const forge = await job.parts.forges.open(job.spec.repository ?? '', run.signal);
  const found = await forge.pullRequestFrom(branch);
  if (found?.state === 'merged' && found.head === commit) return found;
  // Only a person who has been told that it was closed, and went on with the task, has it opened again.
  if (
    found?.state === 'closed' &&
    (state.pullRequest?.state !== 'closed' || state.pullRequest.number !== found.number)
  )
    return found;

  await job.pushTerms(run.signal, false).confirm();
  const task = await run.call('tasks.get', { taskId: run.grant.taskId });
  const summary = asMarkdown(truncate(job.redacted(state.summary ?? ''), SUMMARY_CHARS));
  const pull = found?.state === 'closed' ? await reopen(forge, found) : found;
  if (pull?.state !== 'open') {
    const opening = [summary, task.issue && `Closes ${task.issue.url}`].filter(Boolean).join('\n\n');
    const title = truncate(job.redacted(oneLine(run.grant.title)), TITLE_CHARS);
    const body = withPart(withPart(opening, 'latest', ''), 'cost', costLine(task));
    return forge.openPullRequest({ branch, base: base.name, title, body });
  }
  const isNews = summary && !pull.body.replaceAll('\r\n', '\n').startsWith(`${summary}\n`);
  const body = withPart(
    withPart(pull.body, 'latest', isNews ? `**Latest change:** ${summary}` : ''),
    'cost',
    costLine(task),
  );
  const changes = {
    ...(body !== pull.body && { body }),
    ...(pull.base !== base.name && { base: base.name }),
  };
  return Object.keys(changes).length ? forge.editPullRequest(pull.number, changes) : pull;
}

/** GitHub will not reopen one whose branch was made anew, and then a new one is opened. */
const reopen = (forge: Forge, pull: PullRequest): Promise<PullRequest> =>
  forge
    .editPullRequest(pull.number, { state: 'open' })
    .catch((error) => (isFault(error, 'invalid') ? pull : Promise.reject(error)));
