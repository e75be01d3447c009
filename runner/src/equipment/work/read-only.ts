import { text } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { defineTool } from '../../run/tool.ts';
import { removeClone } from '../../workspace/clone-record.ts';
import { keepScratch, restoreScratch } from '../../workspace/scratch.ts';
import { furnish } from './furnish.ts';
import type { Job } from './job.ts';

const VERDICTS = { approve: 'Approved', request_changes: 'Changes requested on' };

/** Gives a reviewer, or an agent that was mentioned, a clone to read. Whatever it changes there is thrown away. */
export async function openReadOnly(job: Job): Promise<void> {
  const { run, setup, spec, mirror, base } = job;
  const { review, repository } = spec;
  const tip = await job.branch.tip();
  const commit = review?.commit ?? tip ?? base.commit;
  if (!(await mirror.fetchCommit(commit)))
    throw new UserError(
      `The commit to review, ${commit.slice(0, 8)}, is no longer on the branch ${spec.branch}.`,
    );

  const clone = job.cloneAt(run.workspace.path, { disposable: true });
  await clone.create({ commit });
  const { ownFolders } = clone.record;
  await restoreScratch(job.parts.home, clone.folder, ownFolders);
  setup.work = {
    saved: { saved: true },
    share: async () => spec,
    conclude: async (ending) => ({ ...ending, portable: true }),
  };
  setup.afterReport.defer(async () => {
    if (run.ending?.outcome !== 'completed') await keepScratch(job.parts.home, clone.folder, ownFolders);
    await removeClone(job.parts.home, clone.folder);
  });
  // Reading needs no set-up, so a machine that has not approved the command can still do it.
  const command = spec.setup && job.isTrusted(spec.setup) ? spec.setup : undefined;
  const failure = await furnish(job, clone, command);
  if (failure || (spec.setup && !command))
    job.tell(failure ?? 'The set-up command has not been run in your folder.');

  setup.facts.work = { repository, base: base.name, branch: tip ? spec.branch : null, commit };
  const where = `Your folder is a clone of ${repository}, at ${commit}. Any change that you make in it is thrown away.`;
  if (!review) return void setup.prompt.push(`## Repository\n\n${where}`);
  setup.facts.review = review;
  setup.tools.push(submitReview(job));
  setup.prompt.push(
    `## Your review\n\n${where} Read the change with: git diff ${review.base} ${commit}\n\nEnd with \`submit_review\`, and not with \`mark_complete\`. Ask for changes only for what must be mended, and say exactly what.`,
  );
}

export const submitReview = (job: Job) =>
  defineTool({
    name: 'submit_review',
    description: 'End your review, with your verdict. Your comments go to the author.',
    essential: true,
    input: z.object({
      verdict: z.enum(['approve', 'request_changes']),
      comments: text.default('').describe('What must change and why, with files and lines'),
    }),
    async run(run, { verdict, comments }) {
      const { taskId = '', commit = '', base = '' } = job.spec.review ?? {};
      const approved = verdict === 'approve';
      if (!approved && !comments.trim())
        throw new ApiError('invalid_request', 'comments: say what must change.');
      const body = truncate(
        `${VERDICTS[verdict]} ${commit.slice(0, 8)}.\n\n${comments}`.trim(),
        LIMITS.textChars,
      );
      // The comment goes first, so that it is in the brief of the run that the verdict starts.
      await run.call('comments.create', { taskId, body: { body, reopen: false } });
      const workState = {
        ...job.stateAt(base),
        commit,
        verdict: { approved, commit, reviewerId: run.grant.agent.id },
      };
      run.end({ outcome: 'completed', output: { verdict, comments }, approved, workState }, 'finish');
      return { recorded: true };
    },
  });
