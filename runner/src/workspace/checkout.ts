import { join } from 'node:path';
import { removeFolder } from '../base/files.ts';
import type { CloneRecord, Position } from './clone-record.ts';
import { moveHead, replaceIndex } from './git-dir.ts';
import type { InspectorOptions, Site } from './inspector.ts';
import { Inspector } from './inspector.ts';
import { GitState } from './refs.ts';
import { pathOfEntry, removal } from './repo.ts';
import { readBundle } from './saved-work.ts';
import { inspectorFor, survey } from './survey.ts';

interface CheckoutOptions extends Position {
  /** Null leaves HEAD detached. */
  branch: string | null;
  /** Saved work that has the commit, where the store does not. */
  bundle?: string;
  /** The folder is new, so no agent has had a hand in it. */
  fresh?: boolean;
  /** For a submodule, which has no record of its own. */
  borrowed?: InspectorOptions;
}

/**
 * Puts a workspace's files and HEAD at a position. Ignored files stay, and all others must have been captured.
 * No agent may be at work in it, and `writeGitDir` must have been called.
 */
export async function checkOut(
  site: Site,
  folder: string,
  record: CloneRecord | undefined,
  options: CheckoutOptions,
): Promise<void> {
  const { commit, files, merging, unmerged = [], branch, bundle, fresh } = options;
  const where = fresh ? { ...site, sandbox: undefined } : site;
  await using inspector = options.borrowed
    ? new Inspector(where, folder, options.borrowed)
    : inspectorFor(where, folder, record, bundle ? [bundle] : []);
  const state = GitState.of(folder);
  if (bundle)
    await readBundle(
      inspector.repo.with({ env: { GIT_OBJECT_DIRECTORY: join(folder, '.git', 'objects') } }),
      bundle,
    );
  if (fresh) inspector.borrowFrom(state);
  // The index must list what is there, for git to know which files to remove.
  const surveyed = fresh
    ? undefined
    : await survey(inspector, state, record).catch(() => survey(inspector, undefined, record));
  const { repo, index } = surveyed?.main.at ?? inspector.at(inspector.folder);
  for (const worktree of surveyed?.worktrees ?? []) await removeFolder(worktree.folder);

  await repo.bytes(['read-tree', '--reset', '-u', '--no-recurse-submodules', files ?? commit]);
  if (files && !merging) await repo.bytes(['read-tree', '--reset', commit]);
  await repo.editIndex([...unmerged.map((entry) => removal(pathOfEntry(entry))), ...unmerged]);
  replaceIndex(folder, index);
  moveHead(folder, branch, commit, merging);
}
