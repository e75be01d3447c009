import { lstatSync, readdirSync, realpathSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isRealFolder, readInside, staysInside } from './files.ts';

// Reads a git directory's refs without running git, which would obey the settings that an agent wrote there.

const SMALL_BYTES = 4096;
const LIST_BYTES = 64 * 1024 * 1024;
const OBJECT = /^[0-9a-f]{40}$/;
const PACKED = /^([0-9a-f]{40}) (refs\/\S+)$/gm;
const LOGGED = /^([0-9a-f]{40}) ([0-9a-f]{40}) [^\t\n]*\t(.*)$/gm;

export type Refs = Map<string, string>;

/** What a working folder's git directory says. Nothing in it is trusted, and no path in it may leave `root`. */
export class GitState {
  readonly #root: string;
  /** Its own directory, and the one that it shares with the other worktrees of its repository. */
  readonly dir: string;
  readonly common: string;
  #refs: Refs | undefined;

  constructor(root: string, dir: string, common = dir) {
    [this.#root, this.dir, this.common] = [root, dir, common];
  }

  static of(root: string, folder = root): GitState {
    const dotGit = join(folder, '.git');
    const link = readInside(root, dotGit, SMALL_BYTES)
      ?.toString()
      .match(/^gitdir: (.+)/)?.[1];
    return new GitState(root, link ? resolve(folder, link.trim()) : dotGit);
  }

  get objects(): string | undefined {
    const path = join(this.common, 'objects');
    return isRealFolder(path) && staysInside(this.#root, path) ? path : undefined;
  }

  get refs(): Refs {
    if (this.#refs) return this.#refs;
    const packed = this.#read(join(this.common, 'packed-refs'), LIST_BYTES).matchAll(PACKED);
    this.#refs = new Map([...packed].map(([, id = '', name = '']) => [name, id]));
    const pending = ['refs'];
    for (let name = pending.pop(); name; name = pending.pop()) {
      const path = join(this.common, name);
      if (isRealFolder(path)) pending.push(...this.#namesIn(path).map((each) => `${name}/${each}`));
      const id = this.#read(path);
      if (OBJECT.test(id) && !name.endsWith('.lock')) this.#refs.set(name, id);
    }
    return this.#refs;
  }

  /** The branch that is checked out, as a full ref. */
  get branch(): string | undefined {
    return this.#read(join(this.dir, 'HEAD')).match(/^ref: (.+)/)?.[1];
  }

  get head(): string | undefined {
    const { branch } = this;
    return branch ? this.refs.get(branch) : this.#commitIn('HEAD');
  }

  get mergeHead(): string | undefined {
    return this.#commitIn('MERGE_HEAD');
  }

  /** The entries of a ref's log, newest first. */
  logOf(ref: string): { before: string; after: string; action: string }[] {
    const log = this.#read(join(ref === 'HEAD' ? this.dir : this.common, 'logs', ref), LIST_BYTES);
    return [...log.matchAll(LOGGED)]
      .map(([, before = '', after = '', action = '']) => ({ before, after, action }))
      .reverse();
  }

  /** The linked worktrees that still exist inside the workspace. */
  get worktrees(): { folder: string; state: GitState }[] {
    return this.#namesIn(join(this.common, 'worktrees')).flatMap((name) => {
      const dir = join(this.common, 'worktrees', name);
      const folder = dirname(resolve(dir, this.#read(join(dir, 'gitdir'))));
      const usable =
        isRealFolder(folder) &&
        staysInside(this.#root, folder) &&
        readInside(this.#root, join(folder, '.git'), SMALL_BYTES);
      return usable
        ? { folder: realpathSync.native(folder), state: new GitState(this.#root, dir, this.common) }
        : [];
    });
  }

  /** Copies the index with its time, which git compares with the files' to know when it can skip reading them. */
  copyIndexTo(path: string): boolean {
    const from = join(this.dir, 'index');
    const index = readInside(this.#root, from, 8 * LIST_BYTES);
    if (!index) return false;
    const { atime, mtime } = lstatSync(from);
    writeFileSync(path, index);
    utimesSync(path, atime, mtime);
    return true;
  }

  #commitIn(name: string): string | undefined {
    return this.#read(join(this.dir, name)).match(/^[0-9a-f]{40}\b/)?.[0];
  }

  #read(path: string, maxBytes = SMALL_BYTES): string {
    return readInside(this.#root, path, maxBytes)?.toString().trim() ?? '';
  }

  #namesIn(folder: string): string[] {
    try {
      return staysInside(this.#root, folder) ? readdirSync(folder) : [];
    } catch {
      return [];
    }
  }
}

export const refsUnder = (refs: Refs, prefix: string): Refs =>
  new Map([...refs].filter(([name]) => name.startsWith(prefix)));

export const packedRefs = (refs: Refs): string => [...refs].map(([name, id]) => `${id} ${name}\n`).join('');
