import { createHash } from 'node:crypto';
import { existsSync, globSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '@company-agents/shared/errors';
import { canonicalAddress, localPathOf } from '@company-agents/shared/repositories';
import { writeAtomically } from '../base/files.ts';
import { acquireLock } from '../base/mutex.ts';
import { ownerEnvironment, runGit } from '../host/git.ts';
import type { Site } from './inspector.ts';
import type { Refs } from './refs.ts';
import { GitState } from './refs.ts';
import { remoteError } from './remote-errors.ts';
import type { Repo } from './repo.ts';
import { createStore, ORIGIN, storeAt } from './store.ts';

/** Where the runner's own refs are, on a remote and in its mirror. They are outside `refs/heads`, so no forge shows them. */
export const OWN_REFS = 'refs/company-agents/';

const REMOTE_TIMEOUT_MS = 30 * 60_000;
/** Without these, git waits for ever on a connection that has gone quiet. */
const STALL_LIMITS = ['http.lowSpeedLimit=1', 'http.lowSpeedTime=120'];

export interface RefUpdate {
  ref: string;
  /** Null deletes the ref. */
  commit: string | null;
  /** Refuse unless the ref is at exactly this commit. */
  expected?: string;
  /** Only for a snapshot's ref. */
  replace?: boolean;
}

/**
 * This machine's private copy of a repository. Only it talks to the remote, with the machine owner's
 * credentials. It stores no address, and is given one for each call.
 */
export class Mirror {
  readonly repo: Repo;
  /** Null for a workflow with no repository, whose branch is in this store alone. */
  readonly address: string | null;
  readonly #site: Site;

  constructor(site: Site, dir: string, address: string | null) {
    createStore(dir);
    [this.#site, this.address, this.repo] = [site, address, storeAt(site, dir)];
  }

  static of(site: Site, address: string): Mirror {
    return new Mirror(site, join(site.home.mirrors, `${mirrorName(address)}.git`), address);
  }

  /** The same mirror, with its git stopped by another signal. */
  until(signal: AbortSignal): Mirror {
    return new Mirror({ ...this.#site, signal }, this.repo.dir, this.address);
  }

  get refs(): Refs {
    return new GitState(this.repo.dir, this.repo.dir).refs;
  }

  /** The branches and tags that a clone of the remote would have. */
  get remoteRefs(): Refs {
    return new Map([...this.refs].filter(([name]) => this.address && /^refs\/(remotes|tags)\//.test(name)));
  }

  /** The path of the remote, if it is a person's checkout on this machine. */
  get checkout(): string | undefined {
    return checkoutAt(this.address);
  }

  /** Held for a fetch, or with a `branch` for a push to it. */
  lock(branch?: string): Promise<Disposable> {
    return acquireLock([this.repo.dir, branch].filter(Boolean).join(' '), this.#site.signal);
  }

  async fetch(): Promise<void> {
    if (!this.address) return;
    using _ = await this.lock();
    utimesSync(this.repo.dir, new Date(), new Date());
    const refspecs = [`+refs/heads/*:${ORIGIN}*`, '+refs/tags/*:refs/tags/*', `+${OWN_REFS}*:${OWN_REFS}*`];
    const fetch = () =>
      this.#remote([
        'fetch',
        '--quiet',
        '--prune',
        '--update-shallow',
        '--no-tags',
        '--no-recurse-submodules',
        '--no-write-fetch-head',
        'origin',
        ...refspecs,
      ]);
    await fetch().catch((error) => {
      if (!/cannot lock ref|\.lock'/.test(messageOf(error))) throw error;
      // A git that was killed leaves its locks, and a push may have moved a ref meanwhile.
      for (const lock of globSync(['*.lock', 'refs/**/*.lock'], { cwd: this.repo.dir }))
        rmSync(join(this.repo.dir, lock), { force: true });
      return fetch();
    });
  }

  /** Makes sure of a commit that no branch leads to. Returns whether the mirror has it. */
  async fetchCommit(commit: string): Promise<boolean> {
    if (await this.repo.findCommit(commit)) return true;
    await this.#remote([
      'fetch',
      '--quiet',
      '--no-tags',
      '--no-recurse-submodules',
      '--no-write-fetch-head',
      'origin',
      commit,
    ]).catch(() => {});
    return Boolean(await this.repo.findCommit(commit));
  }

  /** The branch that the remote's HEAD names, if any. */
  async defaultBranch(): Promise<string | undefined> {
    return (await this.#remote(['ls-remote', '--symref', 'origin', 'HEAD'])).match(
      /^ref: refs\/heads\/(.+)\tHEAD$/m,
    )?.[1];
  }

  async listRemote(pattern: string): Promise<string[]> {
    return [...(await this.#remote(['ls-remote', 'origin', pattern])).matchAll(/\t(.+)/g)].map(
      ([, ref = '']) => ref,
    );
  }

  /** Fetches the LFS files of a commit. The repository's own `.lfsconfig` is read from `settingsFrom`, never from an agent's work. */
  async fetchLfs(commit: string, settingsFrom: string): Promise<void> {
    writeAtomically(join(this.repo.dir, 'HEAD'), `${settingsFrom}\n`);
    if (this.address) await this.#remote(['lfs', 'fetch', 'origin', commit]);
  }

  /** Never forces a branch. `what` names the push in an error. */
  async push(updates: RefUpdate[], what: string, { lfs = false } = {}): Promise<void> {
    if (!this.address)
      return this.setRefs(
        updates.map((update) => ({ ...update, ref: update.ref.replace('refs/heads/', ORIGIN) })),
      );
    for (const { commit } of lfs ? updates : [])
      if (commit) await this.#remote(['lfs', 'push', 'origin', commit], what);
    const leases = updates.flatMap(({ ref, expected }) =>
      expected ? `--force-with-lease=${ref}:${expected}` : [],
    );
    const refspecs = updates.map(({ ref, commit, replace }) => `${replace ? '+' : ''}${commit ?? ''}:${ref}`);
    await this.#remote(
      ['push', '--quiet', '--no-follow-tags', '--no-recurse-submodules', ...leases, 'origin', ...refspecs],
      what,
    );
  }

  async setRefs(updates: RefUpdate[]): Promise<void> {
    const lines = updates.map(({ ref, commit }) =>
      commit ? `update ${ref} ${commit}\n` : `delete ${ref}\n`,
    );
    if (lines.length) await this.repo.bytes(['update-ref', '--stdin'], lines.join(''));
  }

  async #remote(args: string[], pushed?: string): Promise<string> {
    const address = this.address ?? '';
    const path = args[0] === 'lfs' && localPathOf(address);
    const settings = [
      ...STALL_LIMITS,
      `remote.origin.url=${path ? pathToFileURL(path) : address}`,
      `remote.origin.fetch=+refs/heads/*:${ORIGIN}*`,
      `remote.origin.fetch=+${OWN_REFS}*:${OWN_REFS}*`,
      // Git LFS installs its hooks wherever this points.
      ...(args[0] === 'lfs' ? [`core.hooksPath=${join(this.repo.dir, 'unused-hooks')}`] : []),
    ];
    try {
      return await this.repo.with({ asOwner: true, settings, timeoutMs: REMOTE_TIMEOUT_MS }).text(args);
    } catch (error) {
      throw this.#site.signal?.aborted ? error : remoteError(error, address, pushed);
    }
  }
}

export const mirrorName = (address: string): string =>
  createHash('sha256').update(canonicalAddress(address)).digest('hex').slice(0, 32);

/** The folder of a working copy, if that is what the address names. A bare repository is an ordinary remote. */
export function checkoutAt(address: string | null): string | undefined {
  const path = address && localPathOf(address)?.replace(/[\\/]\.git[\\/]?$/, '');
  return path && existsSync(join(path, '.git')) ? path : undefined;
}

/** Runs a git command that only reads, in a checkout of the machine's owner. */
export async function askCheckout(folder: string, ...args: string[]): Promise<string> {
  return (await runGit([], args, { cwd: folder, env: ownerEnvironment() })).toString().trim();
}
