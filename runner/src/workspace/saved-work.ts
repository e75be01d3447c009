import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { git } from '../host/git.ts';
import { isUntouched } from './empty-start.ts';
import { commitAll, holdsAnotherRepository, patchOf } from './history.ts';
import { type Committer, prepareRepository } from './repository.ts';

export interface Saved {
  /** There was work, and it is in the bundle. */
  bundled: boolean;
  /** The bundle holds all of it, so the workspace may go. */
  whole: boolean;
}

/** Commits what is uncommitted, and writes every branch to `bundlePath`. */
export async function saveWork(workspace: string, committer: Committer, bundlePath: string): Promise<Saved> {
  if (isUntouched(workspace)) return { bundled: false, whole: true };
  await commitAll(workspace, committer, 'Save the work that was not committed');
  if (!(await git(workspace, 'rev-list', '--all', '--max-count=1'))) return { bundled: false, whole: true };
  await git(workspace, 'bundle', 'create', '--quiet', bundlePath, '--all');
  return { bundled: true, whole: !(await holdsAnotherRepository(workspace)) };
}

/** A bundle's commits for `git am`, or one combined diff for `git apply`. */
export async function patchFromBundle(bundlePath: string, format: 'patch' | 'diff'): Promise<Buffer> {
  const scratch = await mkdtemp(join(tmpdir(), 'company-agents-patch-'));
  try {
    prepareRepository(scratch, { name: 'reader', slug: 'reader' });
    await git(scratch, 'fetch', '--quiet', bundlePath, 'HEAD');
    return await patchOf(scratch, format, null, 'FETCH_HEAD');
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
