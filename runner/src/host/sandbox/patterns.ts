import { existsSync, readdirSync } from 'node:fs';
import { join, matchesGlob, parse } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { UserError } from '../../base/errors.ts';
import { expandPath, unsetVariableIn } from '../../base/expand-path.ts';

export const isPattern = (path: string): boolean => /[*?[{]/.test(path);

/**
 * The paths that an entry of `sandbox.hidden` or `sandbox.writable` names. Unlike a shell, it matches
 * names that start with a dot. For `hidden` it errs towards more: letter case is ignored, and `folder/*`
 * is the folder itself, so that a file added during a run is hidden too.
 */
export function pathsMatching(entry: string, list: 'hidden' | 'writable'): string[] {
  const written = expandPath(entry);
  if (existsSync(written)) return [written];
  const variable = unsetVariableIn(written);
  if (variable) throw new UserError(`sandbox.${list} names ${entry}, but ${variable} is not set.`);
  const { root } = parse(written);
  const parts = written.slice(root.length).split(/[\\/]/).filter(Boolean);
  if (list === 'hidden') while (parts.length > 1 && /^\*+$/.test(parts.at(-1) ?? '')) parts.pop();

  let seen = 0;
  const entriesOf = (folder: string) => {
    const entries = readFolder(folder);
    seen += entries.length;
    if (seen <= LIMITS.sandboxPatternFiles) return entries;
    throw new UserError(
      `sandbox.${list}: ${entry} takes a look at over ${LIMITS.sandboxPatternFiles} files. Name a narrower folder.`,
    );
  };
  // The letter in front keeps a leading dot from being special.
  const comparable = (name: string) => `x${list === 'hidden' ? name.toLowerCase() : name}`;
  const inside = (folder: string, part: string): string[] => {
    if (part === '**') {
      const folders = entriesOf(folder).filter((each) => each.isDirectory());
      return [folder, ...folders.flatMap(({ name }) => inside(join(folder, name), part))];
    }
    if (!isPattern(part) && existsSync(join(folder, part))) return [join(folder, part)];
    return entriesOf(folder)
      .filter(({ name }) => name === part || matchesGlob(comparable(name), comparable(part)))
      .map(({ name }) => join(folder, name));
  };
  return parts.reduce((found, part) => found.flatMap((folder) => inside(folder, part)), [root]);
}

function readFolder(path: string) {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch {
    // It is a file, or a folder that an agent cannot list either.
    return [];
  }
}
