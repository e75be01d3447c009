import { constants } from 'node:fs';
import { type FileHandle, lstat, open, readlink, realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { errorCode } from '../../base/errors.ts';
import { isWithin } from '../../host/sandbox/rules.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/**
 * Reads an ordinary file of a workspace. The runner can read more than a sandboxed agent can, so no link
 * may lead it out, even one that the agent makes while this runs.
 */
export async function readAttachable(workspace: Pick<Workspace, 'path' | 'scratchPath'>, given: string) {
  const refusal = (cause: string) => new ApiError('invalid_request', `${given} ${cause}.`);
  const root = await realpath(workspace.path);
  const wanted = resolve(workspace.path, given);
  const outside = refusal('is not inside the workspace');
  if (!isWithin(wanted, root) && !isWithin(wanted, workspace.path)) throw outside;
  const path = await realpath(wanted).catch((error) => {
    throw refusal(errorCode(error) === 'ENOENT' ? 'does not exist' : `cannot be read (${errorCode(error)})`);
  });
  if (!isWithin(path, root)) throw outside;
  if (isWithin(path, await realpath(workspace.scratchPath).catch(() => workspace.scratchPath)))
    throw refusal("is one of the runtime's own files, which may hold credentials");
  const notPlain = refusal('is not an ordinary file. To attach a folder, pack it into an archive');
  if (!(await lstat(path)).isFile()) throw notPlain;

  // Without O_NONBLOCK, opening a pipe waits for a writer.
  await using file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  const stats = await file.stat();
  if (!stats.isFile()) throw notPlain;
  if (!(await isAt(file, path))) throw refusal('was moved while it was being read');
  if (stats.nlink > 1)
    throw refusal('is a hard link, whose other name may be outside the workspace. Attach a copy');
  const tooLarge = new ApiError(
    'too_large',
    `${given} is over the limit of ${LIMITS.attachmentBytes} bytes.`,
  );
  if (stats.size > LIMITS.attachmentBytes) throw tooLarge;
  const content = await buffer(file.createReadStream({ end: LIMITS.attachmentBytes, autoClose: false }));
  if (content.length > LIMITS.attachmentBytes) throw tooLarge;
  return content;
}

/** Linux says where an open file is. Elsewhere, the path is looked up again. */
async function isAt(file: FileHandle, path: string): Promise<boolean> {
  if (process.platform === 'linux') return (await readlink(`/proc/self/fd/${file.fd}`)) === path;
  const [opened, found] = [await file.stat({ bigint: true }), await lstat(path, { bigint: true })];
  return opened.dev === found.dev && opened.ino === found.ino && (await realpath(path)) === path;
}
