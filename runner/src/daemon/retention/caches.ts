import { copyFile, lstat, readdir, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { removeFolder } from '../../base/files.ts';
import type { Home } from '../../base/paths.ts';

const DAY_MS = 86_400_000;
/** Longer than it can take to fetch a source and read it. */
export const GIT_IN_USE_MS = 10 * 60_000;

interface Folder {
  name: string;
  usedAt: number;
}

interface Bounds {
  days: number;
  bytes: number;
  inUse(folder: Folder): boolean;
}

/** Limits the size of a home's other data: fetched sources, services' folders, and the runner's own log. */
export async function sweep(home: Home, servicesInUse: string[], now: number): Promise<void> {
  await sweepFolders(home.gitCache, now, {
    days: LIMITS.gitCacheDays,
    bytes: LIMITS.gitCacheBytes,
    inUse: ({ usedAt }) => now - usedAt < GIT_IN_USE_MS,
  });
  await sweepFolders(home.packageCaches, now, {
    days: LIMITS.packageCacheDays,
    bytes: LIMITS.packageCacheBytes,
    inUse: ({ usedAt }) => now - usedAt < DAY_MS,
  });
  // A runner that was killed leaves its temporary git directories.
  await sweepFolders(home.scratch, now, { days: 0, bytes: 0, inUse: ({ usedAt }) => now - usedAt < DAY_MS });
  await sweepFolders(home.services, now, {
    days: LIMITS.serviceFolderDays,
    bytes: LIMITS.serviceFolderBytes,
    inUse: ({ name }) => servicesInUse.includes(name),
  });
  await rotate(home.serviceLog);
}

/** Keeps the most recently used folders that are young enough and fit. */
async function sweepFolders(root: string, now: number, { days, bytes, inUse }: Bounds): Promise<void> {
  const folders: Folder[] = [];
  for (const name of await namesIn(root))
    folders.push({ name, usedAt: (await statsOf(join(root, name)))?.mtimeMs ?? now });
  let total = 0;
  for (const folder of folders.sort((a, b) => b.usedAt - a.usedAt)) {
    const path = join(root, folder.name);
    const size = await sizeOf(path);
    if (inUse(folder) || (total + size <= bytes && now - folder.usedAt < days * DAY_MS)) total += size;
    else await removeFolder(path);
  }
}

async function sizeOf(path: string): Promise<number> {
  const stats = await statsOf(path);
  let bytes = stats?.size ?? 0;
  for (const name of stats?.isDirectory() ? await namesIn(path) : []) bytes += await sizeOf(join(path, name));
  return bytes;
}

/** launchd holds the log open and rotates nothing, so it is copied and then emptied in place. */
async function rotate(log: string): Promise<void> {
  if (((await statsOf(log))?.size ?? 0) <= LIMITS.serviceLogBytes) return;
  await copyFile(log, `${log}.1`);
  await truncate(log);
}

const statsOf = (path: string) => lstat(path).catch(() => undefined);
const namesIn = (folder: string) => readdir(folder).catch(() => []);
