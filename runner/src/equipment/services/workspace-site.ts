import { constants } from 'node:fs';
import { open, readlink, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { getMimeType } from 'hono/utils/mime';
import { isWithin } from '../../host/sandbox/rules.ts';

/** The origin at which the browser sees the workspace. With `file:`, a page could show any local file. */
export const WORKSPACE_ORIGIN = 'http://workspace.localhost';
const FILE_BYTES = 25 * 1024 * 1024;

/** Answers one of the browser's requests from the workspace. */
export async function answerFromWorkspace(workspace: string, url: string) {
  try {
    const name = decodeURIComponent(new URL(url).pathname).replace(/\/$/, '/index.html');
    const body = await readInside(workspace, name);
    if (body) return { status: 200, body, contentType: getMimeType(name) ?? 'application/octet-stream' };
  } catch {
    // An unreadable file is reported to the page as missing.
  }
  return { status: 404, body: 'There is no such file in the workspace.', contentType: 'text/plain' };
}

async function readInside(workspace: string, name: string): Promise<Buffer | undefined> {
  const [root, path] = [await realpath(workspace), await realpath(join(workspace, name))];
  if (!isWithin(path, root)) return undefined;
  await using file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
  // The agent may have swapped a folder for a link since the check. Linux can say what was really opened.
  if (process.platform === 'linux' && !isWithin(await readlink(`/proc/self/fd/${file.fd}`), root))
    return undefined;
  const stats = await file.stat();
  return stats.isFile() && stats.size <= FILE_BYTES ? await file.readFile() : undefined;
}
