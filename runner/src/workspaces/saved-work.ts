import { readdirSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CONTEXT_FOLDER, RUN_FOLDER } from './files.ts';
import { git, gitBytes } from './git.ts';
import { type Committer, prepareRepository } from './repository.ts';

const OURS = new Set(['.git', RUN_FOLDER, CONTEXT_FOLDER]);
/** The id of the tree with no files, in every SHA-1 repository. */
const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
const GITLINK = /^160000 /m;

export interface Saved {
  /** There was work, and it is in the bundle. */
  bundled: boolean;
  /** The bundle holds all of it, so the workspace may go. */
  whole: boolean;
}

/** Commits what is uncommitted, and writes every branch to `bundlePath`. */
export async function saveWork(workspace: string, committer: Committer, bundlePath: string): Promise<Saved> {
  if (isUntouched(workspace)) return { bundled: false, whole: true };
  prepareRepository(workspace, committer);
  // Every process of the run is dead by now, so a lock is one that a killed git left.
  await rm(join(workspace, '.git', 'index.lock'), { force: true });
  await git(workspace, 'add', '--all');
  if (await git(workspace, 'diff', '--cached', '--name-only')) {
    await git(workspace, 'commit', '--quiet', '--message', 'Save the work that was not committed');
  }
  if (!(await git(workspace, 'rev-list', '--all', '--max-count=1'))) return { bundled: false, whole: true };
  await git(workspace, 'bundle', 'create', '--quiet', bundlePath, '--all');
  // Of a repository inside the workspace, git records only a pointer.
  return { bundled: true, whole: !GITLINK.test(await git(workspace, 'ls-files', '--stage')) };
}

/** Most runs that leave no file are told apart without starting git. */
function isUntouched(workspace: string): boolean {
  if (readdirSync(workspace).some((name) => !OURS.has(name))) return false;
  try {
    return !readdirSync(join(workspace, '.git', 'objects')).length;
  } catch {
    return true;
  }
}

/** A bundle's commits for `git am`, or their sum for `git apply`. */
export async function patchFromBundle(bundlePath: string, format: 'patch' | 'diff'): Promise<Buffer> {
  const scratch = await mkdtemp(join(tmpdir(), 'company-agents-patch-'));
  try {
    prepareRepository(scratch, { name: 'reader', slug: 'reader' });
    await git(scratch, 'fetch', '--quiet', bundlePath, 'HEAD');
    return format === 'patch'
      ? await gitBytes(scratch, 'format-patch', '--stdout', '--binary', '--root', 'FETCH_HEAD')
      : await gitBytes(scratch, 'diff', '--binary', EMPTY_TREE, 'FETCH_HEAD');
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
