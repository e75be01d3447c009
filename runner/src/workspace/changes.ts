import { lstat, opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { CONTEXT_FOLDER, RUN_FOLDER } from './files.ts';

/** `git status` touches files in `.git`, so only the branches count in that folder. */
const NOT_WORK = new Set(['.git', RUN_FOLDER, CONTEXT_FOLDER]);

/** Whether anything in a workspace was made, changed, removed or committed after `since`. */
export async function changedSince(workspace: string, since: number): Promise<boolean> {
  const pending = [workspace, join(workspace, '.git', 'refs')];
  for (let path = pending.pop(); path; path = pending.pop()) {
    try {
      const stats = await lstat(path);
      if (stats.ctimeMs > since) return true;
      if (!stats.isDirectory()) continue;
      for await (const { name } of await opendir(path)) {
        if (path !== workspace || !NOT_WORK.has(name)) pending.push(join(path, name));
      }
    } catch {
      // It was removed during the scan, which its folder's modification time shows.
    }
  }
  return false;
}
