import { UserError } from '../base/errors.ts';
import type { Conflict, Source } from './merge.ts';
import { mergeTrees, takeIn } from './merge.ts';
import type { RefUpdate } from './mirror.ts';
import { askCheckout, type Mirror, OWN_REFS } from './mirror.ts';
import { refsUnder } from './refs.ts';
import { Refused } from './remote-errors.ts';
import type { Committer } from './repo.ts';
import type { Signer } from './signing.ts';
import { ORIGIN } from './store.ts';

const PUSH_TRIES = 8;

export interface PushTerms {
  by: Committer;
  sign: Signer;
  lfs: boolean;
  /** Throws unless the run still holds its lease. It is asked just before each push. */
  confirm(): Promise<void>;
}

export type Published =
  /** `own` is the commit that was given, or its signed counterpart. */
  { tip: string; own: string; conflict?: undefined } | { conflict: Conflict };

/** One branch of a remote, as its mirror last saw it. It only ever moves forward. */
export class Branch {
  readonly name: string;
  readonly #mirror: Mirror;

  constructor(mirror: Mirror, name: string) {
    [this.#mirror, this.name] = [mirror, name];
  }

  /** Takes the pushes that are meant for the branch while a person has it checked out. */
  get pendingRef(): string {
    return `${OWN_REFS}pending/${this.name}`;
  }

  /** What it holds: nothing if it does not exist, and two commits if some work is pending. */
  get sources(): Source[] {
    const { refs } = this.#mirror;
    const commits = new Set([`${ORIGIN}${this.name}`, this.pendingRef].flatMap((ref) => refs.get(ref) ?? []));
    return [...commits].map((commit) => ({ commit, name: this.name }));
  }

  /** Its newest commit. Pending work is newer than the branch, until the person has merged it. */
  async tip(): Promise<string | undefined> {
    const [pushed, pending] = this.sources.map(({ commit }) => commit);
    return pushed && pending && !(await this.#mirror.repo.isAncestor(pending, pushed)) ? pending : pushed;
  }

  /** The folder in which a person has it checked out, if the remote is their checkout. */
  async checkedOutIn(): Promise<string | undefined> {
    const { checkout } = this.#mirror;
    const worktrees = checkout
      ? (await askCheckout(checkout, 'worktree', 'list', '--porcelain')).split('\n\n')
      : [];
    return worktrees
      .find((each) => each.split('\n').includes(`branch refs/heads/${this.name}`))
      ?.match(/^worktree (.+)/)?.[1];
  }

  /** Merges a commit into the branch and pushes that, taking in whatever others push meanwhile. `since` is the pushed commit that it builds on. */
  async publish(
    commit: string,
    { by, sign, lfs, confirm }: PushTerms,
    since?: string | null,
  ): Promise<Published> {
    const mirror = this.#mirror;
    using _ = await mirror.lock(this.name);
    for (let tries = 1; ; tries++) {
      const { sources } = this;
      const { commit: merged, conflict } = await takeIn(
        mirror.repo,
        await this.#replayed(commit, since, by),
        sources,
        by,
      );
      if (conflict) return { conflict };
      if (merged === sources[0]?.commit) return { tip: merged, own: commit };

      const signed = await sign(merged);
      const pending = await this.checkedOutIn();
      const updates: RefUpdate[] = [
        pending
          ? { ref: this.pendingRef, commit: signed(merged) }
          : // Without `expected`, a push would quietly bring back commits that a person has just removed.
            {
              ref: `refs/heads/${this.name}`,
              commit: signed(merged),
              expected: mirror.refs.get(`${ORIGIN}${this.name}`),
            },
      ];
      if (!pending && mirror.refs.has(this.pendingRef)) updates.push({ ref: this.pendingRef, commit: null });
      await confirm();
      try {
        await mirror.push(updates, `the branch ${this.name}`, { lfs });
        return { tip: signed(merged), own: signed(commit) };
      } catch (error) {
        if (!(error instanceof Refused && error.moved) || tries === PUSH_TRIES) throw error;
        await mirror.fetch();
      }
    }
  }

  /** If a person has rewritten the branch and dropped `since`, only the changes after it go on top, unless they conflict. */
  async #replayed(commit: string, since: string | null | undefined, by: Committer): Promise<string> {
    const { repo, remoteRefs, address } = this.#mirror;
    const tips = this.sources.map((source) => source.commit);
    const [tip] = tips;
    if (!address || !since || !tip || tips.includes(since)) return commit;
    if (!(await repo.commitsBetween([...tips, ...remoteRefs.values()], since)).length) return commit;
    if (commit === since) return tip;
    const message = await repo.text(['show', '--no-patch', '--format=%B', commit]);
    const merged = await mergeTrees(
      repo,
      await repo.commit(await repo.treeOf(tip), [since], message, by),
      commit,
    );
    return merged.unmerged.length ? commit : repo.commit(merged.tree, [tip], message, by);
  }
}

/** The commit that a base names. It may be a tag or a commit too, though nothing can land on those. */
export async function resolveBase(mirror: Mirror, name: string | undefined): Promise<Source> {
  const { refs, repo, address } = mirror;
  if (!refsUnder(refs, ORIGIN).size)
    throw new UserError(
      `${address} is empty. Push a first commit to it, so that the work has something to start from.`,
    );
  if (!name) throw new UserError(`The HEAD of ${address} names no branch. Name the base, with --base.`);
  const tag = refs.get(`refs/tags/${name}`);
  const commit =
    refs.get(`${ORIGIN}${name}`) ??
    (tag && (await repo.findCommit(tag))) ??
    (/^[0-9a-f]{40}$/.test(name) && (await mirror.fetchCommit(name)) && name);
  if (commit) return { commit, name };
  const branches = [...refsUnder(refs, ORIGIN).keys()].map((ref) => ref.slice(ORIGIN.length));
  const others = branches.filter((each) => !each.startsWith('company-agents/')).slice(0, 10);
  throw new UserError(
    `${address} has no branch "${name}" to use as the base. It has: ${others.join(', ')}. Name another with --base.`,
  );
}
