import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { writeAtomically } from '../home/files.ts';
import { UserError } from '../user-error.ts';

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
  mkdirSync(dirname(path), { recursive: true });
  writeAtomically(path, content);
}
