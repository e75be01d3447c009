import { join } from 'node:path';
import { GitError, type GitOptions, NOWHERE, ownerEnvironment, runGit } from '../host/git.ts';

export interface Committer {
  name: string;
  slug: string;
}

/** The identity for commits that no agent made. */
export const RUNNER: Committer = { name: 'Company Agents', slug: 'runner' };
export const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
export const NO_OBJECT = '0'.repeat(40);

export function identityOf({ name, slug }: Committer) {
  return { name: /[\p{L}\p{N}]/u.test(name) ? name : slug, email: `${slug}@agents.invalid` };
}

const SETTINGS = [`core.hooksPath=${NOWHERE}`, 'core.fsmonitor=false', 'gc.auto=0', 'maintenance.auto=false'];
const NO_CONFIG = { GIT_CONFIG_GLOBAL: NOWHERE, GIT_CONFIG_NOSYSTEM: '1' };

export interface RepoOptions extends GitOptions {
  settings?: string[];
  /** Read the machine owner's git configuration, and use their credentials. */
  asOwner?: boolean;
}

/**
 * A git directory that only the runner can write, and the plumbing that works on it. Paths are Latin-1
 * strings of git's own bytes, so that a name which is not UTF-8 can be handed back to it.
 */
export class Repo {
  readonly dir: string;
  readonly #options: RepoOptions;

  constructor(dir: string, options: RepoOptions) {
    this.dir = dir;
    this.#options = options;
  }

  with(more: RepoOptions): Repo {
    const { env, settings = [] } = this.#options;
    return new Repo(this.dir, {
      ...this.#options,
      ...more,
      env: { ...env, ...more.env },
      settings: [...settings, ...(more.settings ?? [])],
    });
  }

  bytes(args: string[], input?: GitOptions['input']): Promise<Buffer> {
    const { settings = [], asOwner, env, ...options } = this.#options;
    return runGit([...SETTINGS, ...settings], args, {
      cwd: this.dir,
      ...options,
      input,
      env: { ...(asOwner ? ownerEnvironment() : NO_CONFIG), GIT_DIR: this.dir, ...env },
    });
  }

  async text(args: string[], input?: GitOptions['input']): Promise<string> {
    return (await this.bytes(args, input)).toString().trim();
  }

  /** For a command that separates its entries with NUL. */
  async list(args: string[], input?: GitOptions['input']): Promise<string[]> {
    return (await this.bytes(args, input)).toString('latin1').split('\0').filter(Boolean);
  }

  /** For a command that exits with 1 to say "no" or "none". */
  async maybe(args: string[], input?: GitOptions['input']): Promise<string | undefined> {
    try {
      return await this.text(args, input);
    } catch (error) {
      if (error instanceof GitError && error.exitCode === 1) return undefined;
      throw error;
    }
  }

  findCommit(name: string): Promise<string | undefined> {
    return this.maybe(['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`]);
  }

  treeOf(commit: string): Promise<string> {
    return this.text(['rev-parse', '--verify', `${commit}^{tree}`]);
  }

  async isAncestor(older: string, newer: string): Promise<boolean> {
    return older === newer || (await this.maybe(['merge-base', '--is-ancestor', older, newer])) !== undefined;
  }

  /** With several `others`, where `commit` meets a merge of them all. */
  async mergeBase(commit: string, ...others: string[]): Promise<string | undefined> {
    return others.every((each) => each === commit) ? commit : this.maybe(['merge-base', commit, ...others]);
  }

  /** The commits that lead to `tips` and to none of `known`, oldest first. */
  async commitsBetween(known: string[], ...tips: string[]): Promise<string[]> {
    const listed = await this.text(
      ['rev-list', '--topo-order', '--reverse', '--ignore-missing', '--stdin'],
      revisions(tips, known),
    );
    return listed.split('\n').filter(Boolean);
  }

  async changedFiles(from: string, to: string, pathspecs: string[] = []): Promise<string[]> {
    if (from === to) return [];
    const args = ['diff-tree', '-r', '--name-only', '--no-renames', '-z', from, to, '--', ...pathspecs];
    return (await this.list(args)).map(shownPath);
  }

  commit(tree: string, parents: string[], message: string, by: Committer): Promise<string> {
    const { name, email } = identityOf(by);
    const env = {
      GIT_AUTHOR_NAME: name,
      GIT_AUTHOR_EMAIL: email,
      GIT_COMMITTER_NAME: name,
      GIT_COMMITTER_EMAIL: email,
    };
    const args = ['commit-tree', tree, ...[...new Set(parents)].flatMap((parent) => ['-p', parent])];
    return this.with({ env }).text(args, `${message.replaceAll('\0', '').trim()}\n`);
  }

  /** Each entry is `MODE OBJECT[ STAGE]\tPATH`. Mode 0 removes the path. */
  async editIndex(entries: string[]): Promise<void> {
    if (entries.length) await this.bytes(['update-index', '-z', '--index-info'], nulList(entries));
  }

  /** `tree` with some entries replaced. */
  async editTree(tree: string, entries: string[]): Promise<string> {
    const editing = this.with({ env: { GIT_INDEX_FILE: join(this.dir, 'edited-index') } });
    await editing.bytes(['read-tree', tree]);
    await editing.editIndex(entries);
    return editing.text(['write-tree']);
  }
}

export const removal = (path: string) => `0 ${NO_OBJECT}\t${path}`;
export const pathOfEntry = (entry: string) => entry.slice(entry.indexOf('\t') + 1);
export const nulList = (items: string[]) => Buffer.from(items.map((item) => `${item}\0`).join(''), 'latin1');
export const shownPath = (path: string) => Buffer.from(path, 'latin1').toString();
export const gitPath = (path: string) => Buffer.from(path).toString('latin1');
export const revisions = (tips: string[], known: string[]) =>
  [...tips, ...known.map((each) => `^${each}`)].map((line) => `${line}\n`).join('');
