import { existsSync, lstatSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { UserError } from '../base/errors.ts';
import { makePrivateDir, writeAtomically } from '../base/files.ts';

/** The runner's own folders in a workspace. They are never part of the work. */
export const RUN_FOLDER = '.run';
export const CONTEXT_FOLDER = '.company-agents';

/** Writes a file in a workspace, without following a link that an agent made to somewhere else. */
export function writeInside(workspace: string, file: string, content: string | Uint8Array): void {
  const path = resolve(workspace, file);
  let existing = dirname(path);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!`${realpathSync.native(existing)}${sep}`.startsWith(`${realpathSync.native(workspace)}${sep}`)) {
    throw new UserError(`${file} leads out of the workspace.`);
  }

  if (existing !== dirname(path)) makePrivateDir(dirname(path));
  // Most files are new, with no reader yet, so they need no atomic replace.
  if (lstatSync(path, { throwIfNoEntry: false })) writeAtomically(path, content);
  else writeFileSync(path, content, { mode: 0o600, flag: 'wx' });
}

export const DOCUMENTS = 'agent/docs';
