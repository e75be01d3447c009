import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { CONTEXT_FOLDER, RUN_FOLDER, writeInside } from './files.ts';

const OURS = new Set(['.git', RUN_FOLDER, CONTEXT_FOLDER]);
/** The empty tree, and the commit of it. */
export const START_OBJECTS = 2;

/**
 * Gives a new repository an empty first commit, which parallel steps need in common to be merged.
 * It writes the loose objects itself: most steps leave no file, and then git is never started.
 */
export function writeEmptyStart(folder: string): string {
  const writeObject = (type: string, content: string) => {
    const object = `${type} ${content.length}\0${content}`;
    const id = createHash('sha1').update(object).digest('hex');
    writeInside(folder, `.git/objects/${id.slice(0, 2)}/${id.slice(2)}`, deflateSync(object));
    return id;
  };
  const by = `Company Agents <runner@agents.invalid> ${Math.floor(Date.now() / 1000)} +0000`;
  const commit = writeObject(
    'commit',
    `tree ${writeObject('tree', '')}\nauthor ${by}\ncommitter ${by}\n\nStart the workspace\n`,
  );
  writeInside(folder, '.git/refs/heads/main', `${commit}\n`);
  return commit;
}

/** Whether a workspace has no files written by an agent, and no more git objects than it started with. */
export function isUntouched(folder: string, startObjects = 0): boolean {
  if (readdirSync(folder).some((name) => !OURS.has(name))) return false;
  try {
    const objects = readdirSync(join(folder, '.git', 'objects'), { recursive: true, withFileTypes: true });
    return objects.filter((entry) => !entry.isDirectory()).length <= startObjects;
  } catch {
    return true;
  }
}
