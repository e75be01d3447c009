// Writes the few files of gitrepository-layout(5) by hand. Starting `git init` would cost more than all the
// rest of a dispatch, and git run in a workspace's own `.git` would follow the links that an agent put there.

import { createHash } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { makePrivateDir, readIfExists, writeAtomically } from '../base/files.ts';
import { isRealFolder, removeInside, writeInside } from './files.ts';
import type { Source } from './merge.ts';
import type { Refs } from './refs.ts';
import { GitState, packedRefs } from './refs.ts';
import type { Committer } from './repo.ts';
import { EMPTY_TREE, identityOf } from './repo.ts';

const FOLDERS = ['', 'objects', 'objects/info', 'objects/pack', 'refs', 'refs/heads', 'info'];
const NEW_FOLDERS = ['', 'objects', 'refs/heads', 'info'];
const UNFINISHED = [
  'MERGE_HEAD',
  'MERGE_MSG',
  'MERGE_MODE',
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
  'REBASE_HEAD',
  'rebase-merge',
  'rebase-apply',
  'sequencer',
  'worktrees',
  'logs/HEAD',
];

export const LFS_FILTER =
  '[filter "lfs"]\nclean = git-lfs clean -- %f\nsmudge = git-lfs smudge -- %f\nprocess = git-lfs filter-process\nrequired = true\n';
export const CORE_CONFIG = `[core]\nrepositoryformatversion = 0\nfilemode = ${process.platform !== 'win32'}\n`;

export interface GitDirOptions {
  committer: Committer;
  /** Paths that git is to leave out of the work. */
  excluded: string[];
  /** The runner's own repository, whose objects it borrows. */
  store?: string;
  origin?: string | null;
  lfs?: boolean;
}

/**
 * Makes `folder` a git repository, or mends one. The config is always replaced, so that one agent's commands
 * in it never run for the next. Returns whether the repository was there and sound.
 */
export function writeGitDir(
  folder: string,
  { committer, excluded, store, origin, lfs }: GitDirOptions,
): boolean {
  const gitDir = join(folder, '.git');
  const existed = isRealFolder(gitDir);
  let sound = existed && !existsSync(join(gitDir, 'commondir'));
  for (const name of existed ? FOLDERS : NEW_FOLDERS) {
    const path = join(gitDir, name);
    if (existed && isRealFolder(path)) continue;
    if (['objects', 'refs'].includes(name)) sound = false;
    if (existed || (!name && existsSync(folder))) rmSync(path, { force: true });
    mkdirSync(path, { recursive: true, mode: 0o700 });
  }
  // Every process of the last run is dead, so a lock is stale.
  // A link would lead the next agent's git, which may have no sandbox, to write elsewhere.
  for (const entry of existed ? readdirSync(gitDir, { withFileTypes: true }) : []) {
    if (entry.isSymbolicLink() || /^commondir$|\.lock$/.test(entry.name))
      removeInside(folder, `.git/${entry.name}`);
  }
  if (!existed || !lstatSync(join(gitDir, 'HEAD'), { throwIfNoEntry: false })?.isFile()) {
    // In a clone, HEAD must not seem to say that the files came from the base.
    replace(folder, 'HEAD', `ref: refs/heads/${store ? 'lost-history' : 'main'}\n`);
    sound = false;
  }

  const { name, email } = identityOf(committer);
  const config = [
    `${CORE_CONFIG}bare = false\n[user]\nname = ${JSON.stringify(name)}\nemail = ${email}\n[commit]\ngpgsign = false\n`,
    origin &&
      `[remote "origin"]\nurl = ${JSON.stringify(origin)}\nfetch = +refs/heads/*:refs/remotes/origin/*\n[submodule]\nactive = .\n`,
    lfs && LFS_FILTER,
  ];
  replace(folder, 'config', config.filter(Boolean).join(''));
  replace(folder, 'info/exclude', excludeList(excluded));
  if (!store) return sound;
  replace(folder, 'objects/info/alternates', `${join(store, 'objects')}\n`);
  const shallow = readIfExists(join(store, 'shallow'));
  if (shallow) replace(folder, 'shallow', shallow);
  return sound;
}

export const excludeList = (paths: string[]): string =>
  paths.map((path) => `/${path.replace(/[*?[\\ ]/g, '\\$&')}\n`).join('');

/** Puts a workspace's HEAD on a commit, and forgets any merge or rebase that was under way. */
export function moveHead(folder: string, branch: string | null, commit: string, merging?: Source): void {
  for (const name of UNFINISHED) removeInside(folder, `.git/${name}`);
  if (branch) {
    removeInside(folder, `.git/logs/refs/heads/${branch}`);
    replace(folder, `refs/heads/${branch}`, `${commit}\n`);
  }
  replace(folder, 'HEAD', branch ? `ref: refs/heads/${branch}\n` : `${commit}\n`);
  if (!merging) return;
  replace(folder, 'MERGE_HEAD', `${merging.commit}\n`);
  replace(folder, 'MERGE_MSG', `Merge ${merging.name}\n`);
}

/** Shows the remote's branches and tags as a fetch would, and gives a new clone the local base branch that a developer has. */
export function writeRemoteRefs(folder: string, remote: Refs, base?: Source): void {
  const own = [...GitState.of(folder).refs].filter(([name]) => !name.startsWith('refs/remotes/origin/'));
  const local: [string, string][] = base ? [[`refs/heads/${base.name}`, base.commit]] : [];
  replace(folder, 'packed-refs', packedRefs(new Map([...own, ...local, ...remote])));
  removeInside(folder, '.git/refs/remotes/origin');
  if (base && remote.has(`refs/remotes/origin/${base.name}`))
    replace(folder, 'refs/remotes/origin/HEAD', `ref: refs/remotes/origin/${base.name}\n`);
}

export function replaceIndex(folder: string, from: string): void {
  replace(folder, 'index', readFileSync(from));
  const { atime, mtime } = statSync(from);
  utimesSync(join(folder, '.git', 'index'), atime, mtime);
}

function replace(folder: string, name: string, content: string | Uint8Array): void {
  const parts = ['.git', ...name.split('/')];
  // Whatever stands in the way of the file, or of a folder above it, is removed.
  for (let depth = 2; depth <= parts.length; depth++) {
    const path = join(folder, ...parts.slice(0, depth));
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats && stats.isDirectory() === (depth === parts.length)) rmSync(path, { recursive: true });
  }
  writeInside(folder, join(...parts), content);
}

/** Makes a git directory of the runner's own, with no working folder. */
export function writeBareDir(dir: string, config = ''): void {
  for (const name of ['objects/info', 'refs', 'info']) makePrivateDir(join(dir, name));
  writeFileSync(join(dir, 'config'), `${CORE_CONFIG}${config}`);
  // Written last, since git takes a folder for a repository once it has this file.
  writeFileSync(join(dir, 'HEAD'), 'ref: refs/heads/main\n');
}

const looseObject = (type: string, content: string) => {
  const bytes = `${type} ${content.length}\0${content}`;
  return { bytes, id: createHash('sha1').update(bytes).digest('hex') };
};

/** Writes an empty first commit, which the steps of a workflow with no repository need in common to be merged. */
export function writeEmptyStart(dir: string, at: number): string {
  const by = `Company Agents <runner@agents.invalid> ${Math.floor(at / 1000)} +0000`;
  const commit = looseObject(
    'commit',
    `tree ${EMPTY_TREE}\nauthor ${by}\ncommitter ${by}\n\nStart the workspace\n`,
  );
  for (const { id, bytes } of [looseObject('tree', ''), commit])
    writeAtomically(join(dir, 'objects', id.slice(0, 2), id.slice(2)), deflateSync(bytes));
  return commit.id;
}
