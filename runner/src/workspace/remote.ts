import { git, runGit } from '../host/git.ts';
import { pickVariables } from '../host/processes/environment.ts';
import type { Supervisor } from '../host/processes/supervisor.ts';
import type { Remote } from './records.ts';

/** What git and its credential helpers need to sign in as the machine's owner. */
const CREDENTIALS =
  /^(SSH_AUTH_SOCK|GIT_SSH(_COMMAND|_VARIANT)?|GIT_ASKPASS|GIT_CONFIG_GLOBAL|GIT_SSL_CAINFO|(GH|GITHUB|GITLAB)_TOKEN|DBUS_SESSION_BUS_ADDRESS)$/;

export const BASE_REF = 'refs/company-agents/base';

/**
 * Runs git with the owner's own configuration, unlike other git calls on a workspace. The repository's config
 * must have been rewritten first, since an agent could have changed it.
 */
async function gitWithCredentials(supervisor: Supervisor, cwd: string, ...args: string[]): Promise<string> {
  return (await runGit(cwd, args, { ...pickVariables(process.env, CREDENTIALS), ...supervisor.env }))
    .toString()
    .trim();
}

async function fetchRef(supervisor: Supervisor, cwd: string, url: string, ref: string): Promise<string> {
  await gitWithCredentials(
    supervisor,
    cwd,
    'fetch',
    '--quiet',
    '--no-tags',
    '--no-recurse-submodules',
    '--',
    url,
    ref,
  );
  return git(cwd, 'rev-parse', 'FETCH_HEAD^{commit}');
}

/** The newest commit of the feature branch, if it has been pushed. */
export async function fetchBranch(
  supervisor: Supervisor,
  cwd: string,
  { url, branch }: Remote,
): Promise<string | undefined> {
  const ref = `refs/heads/${branch}`;
  return (await gitWithCredentials(supervisor, cwd, 'ls-remote', '--', url, ref))
    ? fetchRef(supervisor, cwd, url, ref)
    : undefined;
}

/** Fills an empty repository from the target, and returns the work's base commit and its current head. */
export async function fetchTarget(
  supervisor: Supervisor,
  cwd: string,
  remote: Remote,
): Promise<{ base: string; head: string }> {
  const target = await fetchRef(supervisor, cwd, remote.url, remote.base ?? 'HEAD');
  await git(cwd, 'update-ref', BASE_REF, target);
  const pushed = await fetchBranch(supervisor, cwd, remote);
  return pushed
    ? { base: await git(cwd, 'merge-base', target, pushed), head: pushed }
    : { base: target, head: target };
}

export async function pushHead(
  supervisor: Supervisor,
  cwd: string,
  { url, branch }: Pick<Remote, 'url' | 'branch'>,
): Promise<void> {
  await gitWithCredentials(
    supervisor,
    cwd,
    'push',
    '--quiet',
    '--no-follow-tags',
    '--no-recurse-submodules',
    '--',
    url,
    `HEAD:refs/heads/${branch}`,
  );
}
