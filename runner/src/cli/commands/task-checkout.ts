import { branchName, canonicalAddress } from '@company-agents/shared/repositories';
import { UserError } from '../../base/errors.ts';
import type { Cli } from '../terminal/cli.ts';
import { checkoutAround, type Git, gitIn } from '../terminal/git.ts';
import { printable, shortId } from '../terminal/output.ts';

/** Without it, git writes over a file that it ignores, such as `.env`, when the branch has one of that name. */
const KEEP_IGNORED = '--no-overwrite-ignore';

/** Brings a task's branch into the checkout around the current folder. It never drops a commit or a change. */
export async function checkOut(cli: Cli, taskId: string, name: string | undefined): Promise<void> {
  const top = await checkoutAround(process.cwd());
  if (!top)
    throw new UserError("This folder is not in a git checkout. Go to a clone of the task's repository.");
  if (name !== undefined && !branchName.safeParse(name).success)
    throw new UserError('--branch must be a git branch name.');
  const git = gitIn(top);
  const { repository, mirror, ref, branch: theirs, commit } = await cli.call('tasks.fetch', { taskId });
  const remote = await remoteFor(git, repository);
  if (!remote && !(await sharesHistory(git, gitIn(mirror))))
    throw new UserError(
      `${top} is not a clone of ${repository}, which that task works on. Go to one that is.`,
    );

  await git.run(['fetch', '--quiet', '--no-tags', '--no-recurse-submodules', mirror, ref]);
  const branch = name ?? theirs;
  const local = await git.ask('rev-parse', '--verify', '--quiet', `refs/heads/${branch}`);
  const ahead = local && local !== commit && (await leadsTo(git, commit, local));
  if (local && !ahead && !(await leadsTo(git, local, commit)))
    throw new UserError(
      `Your branch ${branch} and the task each have commits that the other lacks, so nothing was changed. On that branch, run: git merge ${shortId(commit)}. Or take the task's alone, with --branch NAME.`,
    );
  await checkHeadIsKept(git, commit);

  await git.run(['switch', '--quiet', KEEP_IGNORED, ...(local ? [branch] : ['--create', branch, commit])]);
  if (local && !ahead)
    await git.run(['merge', '--quiet', '--ff-only', '--no-autostash', KEEP_IGNORED, commit]);
  if (remote && ref.startsWith('refs/remotes/')) await follow(git, branch, { remote, theirs, commit });
  const more = ahead ? ' It also has commits of yours.' : '';
  await cli.print({ path: top, branch, commit }, () =>
    printable(`Switched to ${branch}, with the task's work at ${shortId(commit)}.${more}`),
  );
}

const leadsTo = async ({ ask }: Git, older: string, newer: string) =>
  (await ask('merge-base', '--is-ancestor', older, newer)) !== undefined;

async function remoteFor({ ask }: Git, repository: string): Promise<string | undefined> {
  const listed = (await ask('config', '--get-regexp', '^remote\\..*\\.url$')) ?? '';
  return [...listed.matchAll(/^remote\.(\S+)\.url (.+)$/gm)].find(
    ([, , url = '']) => canonicalAddress(url) === canonicalAddress(repository),
  )?.[1];
}

/** A fork or a second clone has another address, and the same first commit. */
async function sharesHistory(checkout: Git, mirror: Git): Promise<boolean> {
  const roots = await checkout.run(['rev-list', '--max-parents=0', '--all']);
  return / commit /.test(await mirror.run(['--git-dir=.', 'cat-file', '--batch-check'], `${roots}\n`));
}

async function checkHeadIsKept({ ask }: Git, commit: string): Promise<void> {
  const loose = await ask('rev-list', '-1', 'HEAD', '--not', '--branches', '--remotes', '--tags', commit);
  if (loose)
    throw new UserError(
      `HEAD has commits that are on no branch, up to ${shortId(loose)}. Keep them first, with: git branch NAME`,
    );
}

/** Makes `git push` and `git pull` on the local branch reach the task's. */
async function follow(git: Git, branch: string, to: { remote: string; theirs: string; commit: string }) {
  const tracking = `refs/remotes/${to.remote}/${to.theirs}`;
  const known = await git.ask('rev-parse', '--verify', '--quiet', tracking);
  if (!known || (await leadsTo(git, known, to.commit))) await git.run(['update-ref', tracking, to.commit]);
  if (await git.ask('config', `branch.${branch}.remote`)) return;
  await git.run(['config', `branch.${branch}.remote`, to.remote]);
  await git.run(['config', `branch.${branch}.merge`, `refs/heads/${to.theirs}`]);
}
