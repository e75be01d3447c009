import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, extname, resolve, sep } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { expandPath, unsetVariableIn } from '../../base/expand-path.ts';
import type { SandboxConfig } from '../../config/sandbox.ts';
import type { Command } from '../processes/child.ts';
import { isPattern, pathsMatching } from './patterns.ts';

export interface Rule {
  path: string;
  access: 'writable' | 'ephemeral' | 'readOnly' | 'readable' | 'hidden';
}

export interface Bounds {
  workspace: string;
  /** The runner's own folders: its home, and where the workspaces are. */
  ours: string[];
  config: SandboxConfig;
  access?: Access;
}

/** What the runner itself opens to a command inside its own folders, and what more it hides. */
export interface Access {
  readable: string[];
  writable: string[];
  hidden: string[];
}

export const isWithin = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/**
 * The exceptions to "read anything, write nothing", by real path. Outer paths come first, and of two
 * rules for one path the stricter comes last, so that the last rule to match a file decides.
 */
export function rulesFor(
  command: Command,
  { workspace, ours, config, access = { readable: [], writable: [], hidden: [] } }: Bounds,
): Rule[] {
  const [work, guarded] = [realpathSync(workspace), existing(ours)];
  // A path in the workspace needs no rule, and an earlier run could have made it a link to anywhere.
  const wanted = [...(command.writable ?? []), ...config.writable.flatMap(writablePaths)]
    .map((path) => resolve(workspace, path))
    .filter((path) => !isWithin(path, workspace) && !isWithin(path, work));
  // A rule needs an existing path. A missing file is skipped: only its runtime knows what it should hold.
  for (const path of [...wanted, ...(command.ephemeral ?? [])]) if (!extname(path)) create(path);
  const writable = existing(wanted).filter((path) => !isWithin(path, work));
  for (const path of writable) {
    const overlap = guarded.find((folder) => isWithin(path, folder) || isWithin(folder, path));
    if (overlap) {
      throw new UserError(
        `The sandbox cannot make ${path} writable: it overlaps ${overlap}, which agents must not reach.`,
      );
    }
  }
  // If it stayed missing, the agent could create it.
  for (const path of command.readOnly ?? []) {
    if (wanted.some((folder) => isWithin(path, folder))) create(path);
  }
  const as = (access: Rule['access'], paths: string[]) => paths.map((path) => ({ path, access }));
  const readOnly = existing(command.readOnly ?? []).filter((path) =>
    writable.some((folder) => isWithin(path, folder)),
  );
  return outerFirst([
    ...as('writable', [work, ...writable, ...existing(access.writable)]),
    ...as('readable', existing(access.readable)),
    ...as('hidden', existing(access.hidden)),
    ...as('ephemeral', existing(command.ephemeral ?? [])),
    ...as('readOnly', readOnly),
    ...as('hidden', [
      ...guarded,
      ...existing(config.hidden.flatMap((entry) => pathsMatching(entry, 'hidden'))),
    ]),
  ]);
}

export const outerFirst = (rules: Rule[]): Rule[] => rules.toSorted((a, b) => a.path.length - b.path.length);

export const existing = (paths: string[]): string[] => [
  ...new Set(paths.filter((path) => existsSync(path)).map((path) => realpathSync(path))),
];

/** A plain path may be missing, and is then created. */
function writablePaths(entry: string): string[] {
  const path = expandPath(entry);
  return isPattern(path) || unsetVariableIn(path) ? pathsMatching(entry, 'writable') : [path];
}

/** Makes an empty folder or, for a name with an extension, a file that sets nothing. */
function create(path: string): void {
  if (existsSync(path)) return;
  const extension = extname(path);
  try {
    mkdirSync(extension ? dirname(path) : path, { recursive: true, mode: 0o700 });
    if (extension) writeFileSync(path, /^\.json/.test(extension) ? '{}\n' : '', { flag: 'wx', mode: 0o600 });
  } catch {
    // Another run created it first, or it cannot be created, in which case the agent cannot create it either.
  }
}
