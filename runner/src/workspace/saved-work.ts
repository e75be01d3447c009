import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { makePrivateDir, moveFile } from '../base/files.ts';
import type { Refs } from './refs.ts';
import { type GitState, packedRefs } from './refs.ts';
import type { Repo } from './repo.ts';

// Saved work is a git bundle. Its HEAD is the workspace's files, and its branches are whatever else the agent made.

const VALID_REF = /^refs\/heads(\/(?!\.)((?!\.\.|@\{)[^\s\p{Cc}~^:?*[\\/])+(?<!\.|\.lock))+$/u;

interface Contents {
  commit: string;
  /** The work before anything was left out of it. */
  draft: string;
  state: GitState | undefined;
  /** Commits that the reader will have, and those that the remote has. */
  known: string[];
  published: string[];
}

/** Writes the bundle, unless there is nothing new to put in it. Returns the branches that are not part of `commit`. */
export async function writeBundle(
  repo: Repo,
  path: string,
  { commit, draft, state, known, published }: Contents,
): Promise<string[]> {
  const stashes = (state?.logOf('refs/stash') ?? []).map(({ after }, index): [string, string] => [
    `refs/heads/stash-${index}`,
    after,
  ]);
  const own = [...(state?.refs ?? []), ...stashes].filter(
    ([name, id]) => VALID_REF.test(name) && !published.includes(id),
  );
  const refs: Refs = new Map();
  const leftBehind: string[] = [];
  for (const [name, id] of own) {
    const isWork = id === commit || id === state?.head;
    if (!isWork && !(await repo.findCommit(id))) continue;
    refs.set(name, id);
    if (!isWork && (await repo.commitsBetween([draft, ...published], id)).length)
      leftBehind.push(name.replace('refs/heads/', ''));
  }
  // A clone of the bundle checks out the branch that its HEAD is on.
  const branch = state?.branch && VALID_REF.test(state.branch) ? state.branch : 'refs/heads/main';
  const asLeft = draft === commit ? state?.head : draft;
  if (
    asLeft &&
    !published.includes(asLeft) &&
    (await repo.findCommit(asLeft)) &&
    !(await repo.isAncestor(asLeft, commit))
  )
    refs.set('refs/heads/as-left', asLeft);
  refs.set(branch, commit);
  if (known.length && !(await repo.commitsBetween(known, ...refs.values())).length) return [];

  writeFileSync(join(repo.dir, 'packed-refs'), packedRefs(refs));
  writeFileSync(join(repo.dir, 'HEAD'), `ref: ${branch}\n`);
  const draftPath = join(repo.dir, 'work.bundle');
  await repo.bytes(['bundle', 'create', '--quiet', draftPath, 'HEAD', '--branches', '--not', ...known]);
  makePrivateDir(dirname(path));
  await moveFile(draftPath, path);
  return leftBehind;
}

/** Reads a bundle's objects into a repository, and returns its HEAD. One that only has other branches has none. */
export async function readBundle(repo: Repo, path: string): Promise<string | undefined> {
  return (await repo.text(['bundle', 'unbundle', path])).match(/^(\w+) HEAD$/m)?.[1];
}
