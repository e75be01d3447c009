import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UserError } from '../base/errors.ts';
import { makePrivateDir, writeAtomically } from '../base/files.ts';
import { isWithin } from '../host/sandbox/rules.ts';

/** The runner's own folders in a workspace. They are never part of the work. */
export interface OwnFolders {
  context: string;
  scratch: string;
}
export const OWN_FOLDERS: OwnFolders = { context: '.company-agents', scratch: '.run' };
export const DOCUMENTS = 'agent/docs';

/** Whether a path, which need not exist yet, stays in a folder once every link in it is followed. */
export function staysInside(folder: string, path: string): boolean {
  let existing = path;
  while (!existsSync(existing)) existing = dirname(existing);
  return isWithin(realpathSync.native(existing), realpathSync.native(folder));
}

/** Writes a file in a workspace, without following a link that an agent made to somewhere else. */
export function writeInside(workspace: string, file: string, content: string | Uint8Array): void {
  const path = resolve(workspace, file);
  if (!staysInside(workspace, dirname(path))) throw new UserError(`${file} leads out of the workspace.`);
  if (!existsSync(dirname(path))) makePrivateDir(dirname(path));
  // Most files are new, with no reader yet, so they need no atomic replace.
  if (lstatSync(path, { throwIfNoEntry: false })) writeAtomically(path, content);
  else writeFileSync(path, content, { mode: 0o600, flag: 'wx' });
}

/** Opens an ordinary file of a workspace. A link, a pipe or a path that leads outside counts as missing. */
export function openInside(workspace: string, file: string): number | undefined {
  const path = resolve(workspace, file);
  try {
    if (!staysInside(workspace, dirname(path))) return undefined;
    const fd = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    if (fstatSync(fd).isFile()) return fd;
    closeSync(fd);
  } catch {
    // It is missing, a link, or unreadable.
  }
  return undefined;
}

export function readInside(workspace: string, file: string, maxBytes: number): Buffer | undefined {
  const fd = openInside(workspace, file);
  if (fd === undefined) return undefined;
  try {
    return fstatSync(fd).size > maxBytes ? undefined : readFileSync(fd);
  } finally {
    closeSync(fd);
  }
}

export function removeInside(workspace: string, file: string): void {
  const path = resolve(workspace, file);
  if (staysInside(workspace, dirname(path))) rmSync(path, { recursive: true, force: true });
}

/** A folder, and not a link to one. */
export function isRealFolder(path: string | Buffer): boolean {
  try {
    return lstatSync(path).isDirectory();
  } catch {
    return false;
  }
}
