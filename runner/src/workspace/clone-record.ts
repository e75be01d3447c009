import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { removeFolder, writeAtomically } from '../base/files.ts';
import { acquireLock } from '../base/mutex.ts';
import type { Home } from '../base/paths.ts';
import { readStored } from '../base/stored.ts';
import { OWN_FOLDERS } from './files.ts';
import { workspaceFiles } from './records.ts';
import { gitPath } from './repo.ts';

const source = z.object({ commit: z.string(), name: z.string() });

/** Where a workspace's files and HEAD are to be put. */
const position = z.object({
  commit: z.string(),
  /** The tree for its files, where they are to differ from the commit. */
  files: z.string().optional(),
  merging: source.optional(),
  unmerged: z.array(z.string()).optional(),
});
export type Position = z.output<typeof position>;

/** What the runner knows of a workspace that belongs to a branch. It is kept outside, where no agent can change it. */
const cloneRecord = z.object({
  version: z.literal(1),
  companyId: z.string(),
  /** The run that had it last. */
  taskId: z.string(),
  runId: z.string(),
  fencingToken: z.int(),
  /** Null for a workflow with no repository. */
  address: z.string().nullable(),
  /** Its mirror, and then those of its submodules. */
  stores: z.array(z.string()),
  /** The name of its base. With no repository, the empty first commit. */
  base: z.string(),
  /** For a subtask: its parent's branch. */
  into: z.string().optional(),
  branch: z.string(),
  /** The commit that the runner last put it on. All of its work is to descend from this one. */
  floor: z.string(),
  /** The newest commit of its work that the branch has. */
  published: z.string().nullable(),
  /** Set while its files are being changed, so that a crash halfway is finished and not taken for work. */
  moving: position.nullable(),
  /** Nothing in it is work, as in a check's or a review's. */
  disposable: z.boolean(),
  ownFolders: z.object({ context: z.string(), scratch: z.string() }),
  /** The machine owner's files that were copied into it. */
  copied: z.array(z.string()),
  lfs: z.boolean(),
  /** The set-up command that has run in it, and the files that it wrote. */
  setUp: z.string().nullable(),
  generated: z.record(z.string(), z.string()),
  /** The remote refused its history for its size, so only its files are to be pushed. */
  squash: z.boolean(),
});
export type CloneRecord = z.output<typeof cloneRecord>;

/** A step's copy is named for the workspace that it was made from, a dot, and its task. */
export function cloneFile(home: Home, folder: string) {
  const name = basename(folder);
  const path = join(workspaceFiles(home, name.replace(/\..*/, '')).folder, `clone-${name}.json`);
  return {
    read: () => readStored(path, cloneRecord),
    write: (record: CloneRecord) => writeAtomically(path, JSON.stringify(record)),
    remove: () => rmSync(path, { force: true }),
  };
}

/** The paths in a workspace that are never part of the work. */
export function excludedIn(record: CloneRecord | undefined): string[] {
  return [...Object.values(record?.ownFolders ?? OWN_FOLDERS), ...(record?.copied ?? [])];
}

export function isUnder(paths: string[]): (path: string) => boolean {
  const folders = paths.map((path) => `${gitPath(path)}/`);
  return (path) => folders.some((folder) => `${path}/`.startsWith(folder));
}

/** Held by whoever works in a folder or changes it. A run that lost its lease may still be saving its work there. */
export const lockFolder = (folder: string, signal?: AbortSignal) =>
  acquireLock(`working in ${folder}`, signal);

export async function removeClone(home: Home, folder: string): Promise<void> {
  const file = cloneFile(home, folder);
  const record = file.read();
  // A crash halfway must not leave a folder whose missing files look like work.
  if (record) file.write({ ...record, disposable: true });
  await removeFolder(folder);
  file.remove();
}
