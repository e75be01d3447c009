import type { Position } from './clone-record.ts';
import { type Mirror, OWN_REFS } from './mirror.ts';
import { refsUnder } from './refs.ts';
import type { Repo } from './repo.ts';

// A snapshot is a commit of work under way, at `refs/company-agents/TASK/FENCING-TOKEN` on the remote.

/** A machine's own copies, which serve even when the remote has none. */
const KEPT_REFS = 'refs/kept/';
/** Marks a commit of files that the agent had not committed, so that they are restored as uncommitted. */
const UNCOMMITTED = 'Company-Agents-Uncommitted: true';

export const snapshotMessage = (title: string) => `Unfinished: ${title}\n\n${UNCOMMITTED}`;

export interface Snapshot {
  commit: string;
  fencingToken: number;
}

/** The snapshots of one task. */
export class Snapshots {
  readonly #mirror: Mirror;
  readonly #remote: string;
  readonly #kept: string;

  constructor(mirror: Mirror, taskId: string) {
    [this.#mirror, this.#remote, this.#kept] = [mirror, `${OWN_REFS}${taskId}/`, `${KEPT_REFS}${taskId}/`];
  }

  /** The newest that a run after `fencingToken` made. */
  newest(fencingToken: number): Snapshot | undefined {
    const { refs } = this.#mirror;
    return [...refsUnder(refs, this.#remote), ...refsUnder(refs, this.#kept)]
      .map(([ref, commit]) => ({ commit, fencingToken: Number(ref.split('/').at(-1)) }))
      .filter((each) => each.fencingToken > fencingToken)
      .sort((a, b) => a.fencingToken - b.fencingToken)
      .at(-1);
  }

  keep({ commit, fencingToken }: Snapshot): Promise<void> {
    return this.#mirror.setRefs([{ ref: `${this.#kept}${fencingToken}`, commit }]);
  }

  /** Replaces the run's last snapshot. One is not a descendant of the next, and the ref is the run's own. */
  async push({ commit, fencingToken }: Snapshot, lfs: boolean): Promise<void> {
    const ref = `${this.#remote}${fencingToken}`;
    if (this.#mirror.refs.get(ref) !== commit)
      await this.#mirror.push([{ ref, commit, replace: true }], 'a snapshot', { lfs });
  }

  async clear({ ownToo }: { ownToo: boolean }): Promise<void> {
    const mirror = this.#mirror;
    const deletions = (refs: Iterable<string>) => [...refs].map((ref) => ({ ref, commit: null }));
    if (ownToo) await mirror.setRefs(deletions(refsUnder(mirror.refs, this.#kept).keys()));
    const pushed = mirror.address ? await mirror.listRemote(`${this.#remote}*`) : [];
    if (pushed.length) await mirror.push(deletions(pushed), 'the removal of snapshots');
    await mirror.setRefs(deletions(refsUnder(mirror.refs, this.#remote).keys()));
  }
}

/** Where a workspace must be put to be as it was when the snapshot was made. */
export async function positionOf(repo: Repo, { commit }: Snapshot): Promise<Position> {
  const [parents = '', ...message] = (
    await repo.text(['show', '--no-patch', '--format=%P%n%B', commit])
  ).split('\n');
  const [head, mergeHead] = parents.split(' ');
  if (!head || message.at(-1) !== UNCOMMITTED) return { commit };
  return {
    commit: head,
    files: commit,
    merging: mergeHead ? { commit: mergeHead, name: mergeHead.slice(0, 8) } : undefined,
  };
}

/** The tasks that had a snapshot on the remote when it was last fetched or pushed to. */
export const tasksWithSnapshots = ({ refs }: Mirror): Set<string | undefined> =>
  new Set([...refsUnder(refs, OWN_REFS).keys()].map((ref) => ref.split('/')[2]));
