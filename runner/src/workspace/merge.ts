import { mkdir, mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { removeFolder } from '../base/files.ts';
import { GitError } from '../host/git.ts';
import type { Committer } from './repo.ts';
import { EMPTY_TREE, nulList, pathOfEntry, type Repo, RUNNER, shownPath } from './repo.ts';

const USAGE_ERRORS = [128, 129];

export interface Merged {
  /** With conflict markers in the files that conflict. */
  tree: string;
  /** The index entries of the conflicts, as `Repo.editIndex` takes them. */
  unmerged: string[];
}

/** A commit to take in, and what people call it. */
export interface Source {
  commit: string;
  name: string;
}

export interface Conflict extends Merged {
  source: Source;
  files: string[];
}

export const filesOf = ({ unmerged }: Merged) => [...new Set(unmerged.map(pathOfEntry))].map(shownPath);

/** Merges two commits without touching any working folder. */
export async function mergeTrees(repo: Repo, ours: string, theirs: string): Promise<Merged> {
  const merging = repo.with({ settings: ['merge.directoryRenames=false'] });
  try {
    const [tree = ''] = await merging.list([
      'merge-tree',
      '--write-tree',
      '-z',
      '--no-messages',
      '--allow-unrelated-histories',
      ours,
      theirs,
    ]);
    return { tree, unmerged: [] };
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    if (USAGE_ERRORS.includes(error.exitCode ?? 0)) return mergeInScratch(merging, ours, theirs);
    const [tree, ...unmerged] = error.stdout.toString('latin1').split('\0').filter(Boolean);
    if (!tree || !unmerged.length) throw error;
    return { tree, unmerged };
  }
}

/** Git before 2.38 needs a working folder to merge in. An empty one will do, since it writes only what changes. */
export async function mergeInScratch(repo: Repo, ours: string, theirs: string): Promise<Merged> {
  const scratch = await mkdtemp(join(repo.dir, 'merge-'));
  try {
    const cwd = join(scratch, 'files');
    await mkdir(cwd);
    const merging = repo.with({ cwd, env: { GIT_WORK_TREE: cwd, GIT_INDEX_FILE: join(scratch, 'index') } });
    const base =
      (await repo.mergeBase(ours, theirs)) ?? (await repo.commit(EMPTY_TREE, [], 'Nothing', RUNNER));
    await merging.bytes(['read-tree', ours]);
    await merging.maybe(['merge-recursive', base, '--', ours, theirs]);
    const unmerged = await merging.list(['ls-files', '--unmerged', '-z']);
    await merging.bytes(
      ['update-index', '--add', '--remove', '-z', '--stdin'],
      nulList(unmerged.map(pathOfEntry)),
    );
    return { tree: await merging.text(['write-tree']), unmerged };
  } finally {
    await removeFolder(scratch);
  }
}

/** Takes each source into `commit` in turn, and stops at the first that conflicts. */
export async function takeIn(
  repo: Repo,
  commit: string,
  sources: Source[],
  by: Committer,
): Promise<{ commit: string; conflict?: Conflict }> {
  let result = commit;
  for (const source of sources) {
    const base = await repo.mergeBase(result, source.commit);
    if (base === source.commit) continue;
    if (base === result) {
      result = source.commit;
      continue;
    }
    const merged = await mergeTrees(repo, result, source.commit);
    if (merged.unmerged.length)
      return { commit: result, conflict: { ...merged, source, files: filesOf(merged) } };
    result = await repo.commit(merged.tree, [result, source.commit], `Merge ${source.name}`, by);
  }
  return { commit: result };
}
