import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../base/errors.ts';
import { git, gitBytes } from '../host/git.ts';
import { type Committer, prepareRepository } from './repository.ts';

/** The id of the tree with no files, in every SHA-1 repository. */
const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
const LISTED_COMMITS = 200;

/** The identity for commits that no agent made. */
export const RUNNER: Committer = { name: 'Company Agents', slug: 'runner' };

export const headOf = (folder: string) =>
  git(folder, 'rev-parse', '--verify', '--quiet', 'HEAD').catch(() => undefined);

/** Commits whatever is uncommitted. No process of any run may be left in the folder. */
export async function commitAll(folder: string, committer: Committer, message: string): Promise<void> {
  prepareRepository(folder, committer);
  // Every process is dead, so any lock file is stale, left by a killed git.
  await rm(join(folder, '.git', 'index.lock'), { force: true });
  // For a repository that it already tracks, `add` runs git inside it, under a config that the agent wrote.
  const nested = await nestedRepositories(folder);
  if (nested.length) await git(folder, 'update-index', '--force-remove', '--', ...nested);
  await git(folder, 'add', '--all');
  // That misses a nested repository under an ignored path.
  if (nested.length) await git(folder, 'update-index', '--add', '--', ...nested);
  if (await git(folder, 'diff', '--cached', '--name-only')) {
    await git(folder, 'commit', '--quiet', '--message', message.replaceAll('\0', ''));
  }
}

/** Git records only a pointer to a repository nested in the workspace. */
export async function holdsAnotherRepository(folder: string): Promise<boolean> {
  return (await nestedRepositories(folder)).length > 0;
}

async function nestedRepositories(folder: string): Promise<string[]> {
  if (!existsSync(join(folder, '.git', 'index'))) return [];
  const entries = (await gitBytes(folder, 'ls-files', '--stage', '-z')).toString().split('\0');
  return (
    entries
      .filter((entry) => entry.startsWith('160000 '))
      .map((entry) => entry.slice(entry.indexOf('\t') + 1))
      // A name that is not UTF-8 cannot be passed back to git, and so cannot be made safe.
      .filter((path) => (path.includes('\uFFFD') ? refuseName(path) : existsSync(join(folder, path, '.git'))))
  );
}

function refuseName(path: string): never {
  throw new UserError(`It holds a repository whose name is not UTF-8: ${path}`);
}

/** Merges a commit into HEAD. On a conflict, nothing changes and the conflicting files are returned. */
export async function merge(folder: string, commit: string, message: string): Promise<string[]> {
  try {
    await git(folder, 'merge', '--quiet', '--message', message, commit);
    return [];
  } catch (error) {
    const conflicts = await changedFiles(folder, '--diff-filter=U');
    if (!conflicts.length) throw error;
    await git(folder, 'merge', '--abort');
    return conflicts;
  }
}

export async function changedFiles(folder: string, ...range: string[]): Promise<string[]> {
  return (await git(folder, 'diff', '--name-only', '--ignore-submodules=dirty', '-z', ...range, '--'))
    .split('\0')
    .filter(Boolean);
}

export async function resolveCommit(folder: string, ref: string): Promise<string> {
  return git(folder, 'rev-parse', '--verify', '--quiet', `${ref}^{commit}`).catch(() => {
    throw new UserError(
      `That workspace has no commit ${ref}. To list them, run: company-agents workspace show`,
    );
  });
}

/** The commits for `git am`, or one combined diff for `git apply`. With no `from`, from the first commit. */
export function patchOf(
  folder: string,
  format: 'patch' | 'diff',
  from: string | null,
  to: string,
): Promise<Buffer> {
  return format === 'patch'
    ? gitBytes(
        folder,
        'format-patch',
        '--stdout',
        '--binary',
        ...(from ? [`${from}..${to}`] : ['--root', to]),
      )
    : gitBytes(folder, 'diff', '--binary', from ?? EMPTY_TREE, to, '--');
}

/** Newest first, down to and including `base`. */
export async function commitsOf(folder: string, base: string | null) {
  if (!(await headOf(folder))) return [];
  const range = base ? ['HEAD', `${base}^!`] : ['HEAD'];
  const log = await git(
    folder,
    'log',
    `--max-count=${LISTED_COMMITS}`,
    '--format=%H%x00%an%x00%s',
    ...range,
    '--',
  );
  return log.split('\n').map((line) => {
    const [sha = '', author = '', subject = ''] = line.split('\0');
    return { sha, author, subject };
  });
}

/** A new commit and not a reset, so that nothing is lost and a pushed branch needs no force. */
export async function rollBack(folder: string, ref: string): Promise<string> {
  prepareRepository(folder, RUNNER);
  const commit = await resolveCommit(folder, ref);
  await commitAll(folder, RUNNER, 'Save the work that was not committed');
  await git(folder, 'read-tree', '--reset', '-u', commit);
  await commitAll(folder, RUNNER, `Roll back to ${commit.slice(0, 8)}`);
  return resolveCommit(folder, 'HEAD');
}
