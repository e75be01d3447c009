import { createHash } from 'node:crypto';
import { existsSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import { makePrivateDir } from '../../base/files.ts';
import type { Home } from '../../base/paths.ts';
import { ownerEnvironment, runGit } from '../../host/git.ts';
import { findProgram } from '../../host/processes/which.ts';
import { type GitAddress, withoutCredentials } from './address.ts';
import type { Entry, Located, Tree } from './tree.ts';

const TIMEOUT_MS = 120_000;
const OUTPUT_BYTES = 64 * 1024 * 1024;
const FULL_HASH = /^[0-9a-f]{40}$/;
const SHORT_HASH = /^[0-9a-f]{7,39}$/;
const LISTED = /^(\d+) blob (\w+) +(\d+)\t(.*)$/s;
const LINK_MODE = '120000';
const LINK_BYTES = 4096;

/** The last fetch queued for each repository. Git cannot deepen one repository in two fetches at once. */
const fetches = new Map<string, Promise<unknown>>();

/**
 * Fetches one commit into this machine's cache, unless it is there. Nothing is checked out, so no
 * hook, filter or submodule of the repository's can run. Fails as `unavailable` if git cannot get it.
 */
export async function openCommit(home: Home, address: GitAddress): Promise<Located> {
  const name = createHash('sha256').update(address.url).digest('hex').slice(0, 32);
  const store = join(home.gitCache, name);
  const fetched = (fetches.get(store) ?? Promise.resolve()).then(async () => {
    if (!existsSync(join(store, 'refs'))) {
      makePrivateDir(store);
      await git(store, ['init', '--quiet', '--bare', '--template=']);
    }
    // The cache is swept by when each repository was last used.
    utimesSync(store, new Date(), new Date());
    const { ref, path } = await splitRef(store, address);
    return { commit: await fetchCommit(store, address.url, address.ref ?? ref), path };
  });
  fetches.set(
    store,
    fetched.catch(() => {}),
  );
  const { commit, path } = await fetched;
  return { tree: await commitTree(store, commit), path, commit };
}

async function splitRef(store: string, { url, path, refAndPath }: GitAddress) {
  if (!refAndPath) return { ref: 'HEAD', path };
  let [ref = ''] = refAndPath.split('/');
  if (!FULL_HASH.test(ref)) {
    const advertised = (await git(store, ['ls-remote', '--heads', '--tags', '--', url])).toString();
    const names = [...advertised.matchAll(/\trefs\/\w+\/(.+)/g)].map(([, name = '']) => name);
    ref = names.find((name) => `${refAndPath}/`.startsWith(`${name}/`)) ?? ref;
  }
  return { ref, path: refAndPath.slice(ref.length + 1) || '.' };
}

async function fetchCommit(store: string, url: string, ref: string): Promise<string> {
  if (!/^[\p{L}\p{N}_][^\s:^~?*[\\]*$/u.test(ref))
    throw new UserError(`"${ref}" is not a branch, tag or commit.`);
  const resolve = async (name: string) =>
    (await git(store, ['rev-parse', '--verify', `${name}^{commit}`])).toString().trim();
  const fetch = (...args: string[]) =>
    git(store, [
      'fetch',
      '--quiet',
      '--no-tags',
      '--no-recurse-submodules',
      '--no-write-fetch-head',
      ...args,
    ]);
  // The ref is written only after the whole commit arrives, so an interrupted fetch never looks complete.
  const kept = `refs/kept/${createHash('sha256').update(ref).digest('hex')}`;
  const cached = FULL_HASH.test(ref) && (await resolve(kept).catch(() => undefined));
  if (cached) return cached;
  // So that a skill pinned by a short hash still works offline.
  const had = SHORT_HASH.test(ref) && (await resolve(ref).catch(() => undefined));
  if (had) return had;
  try {
    await fetch('--depth=1', '--', url, `+${ref}:${kept}`);
  } catch (error) {
    if (!SHORT_HASH.test(ref)) throw error;
    // A server gives a commit only by its full hash, so a short one needs the history.
    await fetch('--depth=2147483647', '--', url, '+refs/heads/*:refs/remote/*');
    return resolve(ref);
  }
  return resolve(kept);
}

async function commitTree(store: string, commit: string): Promise<Tree> {
  const listing = (await git(store, ['ls-tree', '-r', '-l', '-z', commit])).toString();
  const all = listing.split('\0').flatMap((line) => {
    const [, mode, handle = '', size, path = ''] = line.match(LISTED) ?? [];
    return mode
      ? [{ path, handle, size: Number(size), executable: mode === '100755', isLink: mode === LINK_MODE }]
      : [];
  });
  const under = (folder: string) =>
    folder === '.'
      ? all
      : all
          .filter(({ path }) => path.startsWith(`${folder}/`))
          .map((entry) => ({ ...entry, path: entry.path.slice(folder.length + 1) }));
  return {
    names: (folder) => [...new Set(under(folder).map(({ path }) => path.replace(/\/.*/s, '')))],
    read: (entries) => readBlobs(store, entries),
    async list(folder) {
      const entries = under(folder);
      const links = entries.filter(({ isLink, size }) => isLink && size <= LINK_BYTES);
      const targets = await readBlobs(store, links);
      return [
        ...entries.filter(({ isLink }) => !isLink),
        ...links.map((link, index) => ({ ...link, target: String(targets[index]) })),
      ];
    },
  };
}

async function readBlobs(store: string, entries: Entry[]): Promise<Buffer[]> {
  if (!entries.length) return [];
  const output = await git(
    store,
    ['cat-file', '--batch'],
    entries.map(({ handle }) => `${handle}\n`).join(''),
  );
  let offset = 0;
  return entries.map(({ size }) => {
    const start = output.indexOf('\n', offset) + 1;
    offset = start + size + 1;
    return output.subarray(start, start + size);
  });
}

/** Unlike git in a workspace, this reads the user's configuration, for their credentials and mirrors. */
async function git(store: string, args: string[], input = ''): Promise<Buffer> {
  try {
    return await runGit(['gc.auto=0', 'maintenance.auto=false'], args, {
      env: { ...ownerEnvironment(), GIT_DIR: store },
      input,
      maxBytes: OUTPUT_BYTES,
      timeoutMs: TIMEOUT_MS,
    });
  } catch (error) {
    if (!findProgram('git')) throw error;
    const [cause = ''] = messageOf(error).split('\n');
    throw new ApiError('unavailable', withoutCredentials(cause));
  }
}
