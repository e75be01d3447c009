import { cp, rename } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { removeFolder } from '../base/files.ts';
import type { Home } from '../base/paths.ts';
import type { OwnFolders } from './files.ts';
import { isRealFolder } from './files.ts';
import { workspaceFiles } from './records.ts';

// A task's scratch folder holds its runtime's conversation. It outlives the workspace, so that a follow-up can resume.

const keptAt = (home: Home, folder: string) => workspaceFiles(home, basename(folder)).scratch;

export async function keepScratch(home: Home, folder: string, { scratch }: OwnFolders): Promise<void> {
  if (!basename(folder).includes('.')) await move(join(folder, scratch), keptAt(home, folder));
}

export async function restoreScratch(home: Home, folder: string, { scratch }: OwnFolders): Promise<void> {
  await move(keptAt(home, folder), join(folder, scratch));
}

async function move(from: string, to: string): Promise<void> {
  if (!isRealFolder(from)) return;
  await removeFolder(to);
  try {
    // The workspaces may be on another disk.
    await rename(from, to).catch(() => cp(from, to, { recursive: true, verbatimSymlinks: true }));
  } catch {
    // The next run starts a new conversation.
  }
  await removeFolder(from);
}
