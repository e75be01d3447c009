import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { checkCount, type Entry, isLitter, type Tree } from './tree.ts';

/** A folder on this machine. */
export function folderTree(top: string): Tree {
  return {
    names(folder) {
      const path = join(top, folder);
      return existsSync(path) && lstatSync(path).isDirectory() ? readdirSync(path) : [];
    },
    list: async (folder) => walk(join(top, folder)),
    read: async (entries) => entries.map(({ handle }) => readFileSync(handle)),
  };
}

function walk(root: string): Entry[] {
  const entries: Entry[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const name of readdirSync(folder)) {
      if (isLitter(name)) continue;
      const handle = join(folder, name);
      const path = relative(root, handle).replaceAll(sep, '/');
      const stats = lstatSync(handle);
      if (stats.isDirectory()) checkCount(folders.push(handle));
      else if (stats.isSymbolicLink()) entries.push({ path, handle, size: 0, target: targetOf(handle) });
      // Anything else is a socket, a device or a pipe, and reading it might never end.
      else if (stats.isFile())
        entries.push({ path, handle, size: stats.size, executable: Boolean(stats.mode & 0o100) });
      checkCount(entries.length);
    }
  }
  return entries;
}

function targetOf(link: string): string {
  const target = readlinkSync(link);
  return (isAbsolute(target) ? relative(dirname(link), target) : target).replaceAll(sep, '/');
}
