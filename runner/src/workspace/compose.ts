import { filesOf, mergeTrees } from './merge.ts';
import type { GitState } from './refs.ts';
import type { Committer, Repo } from './repo.ts';
import { EMPTY_TREE } from './repo.ts';

// Decides which commit stands for a workspace, whatever state its agent left git in. The files are the work, and
// the result always descends from the commit that the workspace started on, so that its branch only moves forward.

const REWRITE = /^(commit \(amend\)|(pull|rebase).*\(finish\))/;
const MOST_REWRITES = 50;
const LIKELY_ORIGINS = 20;

/** One working folder: its files, and the commits that they were checked out from. */
export interface Place {
  tree: string;
  head: string | undefined;
  mergeHead: string | undefined;
  /** Its git directory is gone, or has lost the branch. */
  historyLost: boolean;
  /** The commits that an amend or a rebase replaced, newest first. */
  rewrites: { before: string; after: string }[];
}

export interface Composing {
  repo: Repo;
  message: string;
  by: Committer;
  /** The tips of the base and of the task's branch. Work that includes them keeps them as ancestors. */
  upstream: string[];
  /** Commits that the remote has. */
  published: string[];
}

export function rewritesIn(state: GitState): Place['rewrites'] {
  const ofBranch = state.branch ? state.logOf(state.branch) : [];
  const rewrites = [...ofBranch, ...state.logOf('HEAD')].filter(
    ({ before, after, action }) => before !== after && REWRITE.test(action),
  );
  return rewrites.slice(0, MOST_REWRITES);
}

/** The place's own commit, with one more on top if some of its files were not committed. */
export async function commitFiles(
  { repo, message, by }: Composing,
  { tree, head, mergeHead }: Place,
): Promise<string> {
  if (head && !mergeHead && (await repo.treeOf(head)) === tree) return head;
  return repo.commit(
    tree,
    [head, mergeHead].filter((each) => each !== undefined),
    message,
    by,
  );
}

/** Puts a place's work on top of `trunk`. The files that cannot be merged get conflict markers, and are listed. */
export async function putOnTop(
  work: Composing,
  trunk: string,
  place: Place,
): Promise<{ commit: string; conflicts: string[] }> {
  const { repo } = work;
  const { head, tree } = place;
  if (head && (await repo.isAncestor(trunk, head)))
    return { commit: await commitFiles(work, place), conflicts: [] };

  const onlyLooked =
    head &&
    (await repo.treeOf(head)) === tree &&
    !(await repo.commitsBetween([trunk, ...work.published], head)).length;
  if (onlyLooked) return { commit: trunk, conflicts: [] };

  const related = head && (await repo.mergeBase(trunk, ...(await withReplaced(repo, head, place))));
  const base = related || (await likeliestOrigin(repo, trunk, place));

  const merged = await mergeTrees(
    repo,
    trunk,
    await repo.commit(tree, base ? [base] : [], work.message, work.by),
  );
  return { commit: await squash(work, trunk, merged.tree, head ?? trunk), conflicts: filesOf(merged) };
}

/** One commit of `tree` on `trunk`. What `history` took in from upstream stays an ancestor, so that it is not seen as a change. */
export async function squash(
  { repo, message, by, upstream }: Composing,
  trunk: string,
  tree: string,
  history: string,
): Promise<string> {
  const parents = [trunk];
  for (const tip of upstream) {
    const taken = await repo.mergeBase(history, tip);
    if (taken && (await repo.commitsBetween(parents, taken)).length) parents.push(taken);
  }
  if (parents.length === 1 && (await repo.treeOf(trunk)) === tree) return trunk;
  return repo.commit(tree, parents, message, by);
}

/** An agent that amended a commit had its files, so the commit counts as an ancestor of what replaced it. */
async function withReplaced(repo: Repo, head: string, { rewrites }: Place): Promise<string[]> {
  const ancestors = [head];
  for (const { before, after } of rewrites) {
    const known = (await repo.findCommit(before)) && (await repo.findCommit(after));
    if (known && !(await repo.commitsBetween(ancestors, after)).length) ancestors.push(before);
  }
  return ancestors;
}

/** For files with no history in common with `trunk`: the recent commit that they are most like, unless they look new. */
async function likeliestOrigin(
  repo: Repo,
  trunk: string,
  { tree, historyLost }: Place,
): Promise<string | undefined> {
  const distanceFrom = async (origin: string) => {
    const changes = await repo.list(['diff-tree', '-r', '--numstat', '--no-renames', '-z', origin, tree]);
    const lines = changes
      .flatMap((change) => change.split('\t', 2))
      .reduce((sum, count) => sum + (Number(count) || 0), 0);
    return { origin, files: changes.length, lines };
  };
  const recent = await repo.text([
    'log',
    '--first-parent',
    `--max-count=${LIKELY_ORIGINS}`,
    '--format=%H %T',
    trunk,
  ]);
  const distances = [];
  for (const line of recent.split('\n'))
    if (!line.endsWith(EMPTY_TREE)) distances.push(await distanceFrom(line.slice(0, 40)));
  const [nearest] = distances.sort((a, b) => a.files - b.files || a.lines - b.lines);
  // An orphan branch may start empty, while files that have only lost their `.git` cannot have.
  const asNew = (await distanceFrom(EMPTY_TREE)).files;
  return nearest && (nearest.files < asNew || (historyLost && nearest.files === asNew))
    ? nearest.origin
    : undefined;
}
