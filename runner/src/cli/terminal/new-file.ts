import { lstatSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UserError } from '../../base/errors.ts';

/** The full path of a file that a command is about to make. It may hold keys, so nothing is replaced. */
export function newFilePath(given: string): string {
  const path = resolve(given);
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`There is no folder ${dirname(path)}.`);
  }
  if (lstatSync(path, { throwIfNoEntry: false })) {
    throw new UserError(`${path} already exists. Choose another name.`);
  }
  return path;
}
