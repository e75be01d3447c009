import { lstat, opendir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Workspace } from './workspace.ts';

/** Whether anything in a workspace was made, changed, removed or committed after `since`. */
export async function changedSince(
  { path: workspace, ownFolders }: Workspace,
  since: number,
): Promise<boolean> {
  // `git status` touches files in `.git`, so only the branches count in that folder.
  const notWork = new Set(['.git', ...Object.values(ownFolders)]);
  const pending = [workspace, join(workspace, '.git', 'refs')];
  for (let path = pending.pop(); path; path = pending.pop()) {
    try {
      const stats = await lstat(path);
      if (stats.ctimeMs > since) return true;
      if (!stats.isDirectory()) continue;
      for await (const { name } of await opendir(path)) {
        if (path !== workspace || !notWork.has(name)) pending.push(join(path, name));
      }
    } catch {
      // It was removed during the scan, which its folder's modification time shows.
    }
  }
  return false;
}
