import { accessSync, constants, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { json } from 'node:stream/consumers';
import type { Attachment } from '@company-agents/shared/contract/attachments';
import { isOutage } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import type { Cli } from '../terminal/cli.ts';
import { formatCount, printable, shortId } from '../terminal/output.ts';

const MIB = 2 ** 20;
const SHORTEST_PREFIX = 4;

export const attachOption = () =>
  new Option(
    '--attach <file>',
    `a file to go with it, up to ${LIMITS.attachmentBytes / MIB} MiB; repeatable`,
  ).argParser((path, earlier: string[] = []) => [...earlier, path]);

export const describeAttachment = ({ id, name, bytes }: Attachment): string =>
  `${name} (${formatCount(bytes)} bytes, ${shortId(id)})`;

/** Uploads the files, and has `post` attach them. If a step is refused, none of them is left behind. */
export async function withUploads<Result>(
  cli: Cli,
  taskId: string,
  paths: string[] | undefined,
  post: (attachmentIds?: string[]) => Promise<Result>,
): Promise<Result> {
  if (!paths) return post();
  if (paths.length > LIMITS.attachmentsAtOnce)
    throw new UserError(`At most ${LIMITS.attachmentsAtOnce} files can be attached at once.`);
  for (const path of paths) checkFile(path);
  const ids: string[] = [];
  try {
    for (const path of paths) {
      const input = { taskId, query: { name: basename(path) }, body: await readFile(path) };
      ids.push(((await json(await cli.open('attachments.upload', input))) as Attachment).id);
    }
    return await post(ids);
  } catch (error) {
    // After an outage the files may be attached after all. If they are not, the control plane deletes them.
    if (!isOutage(error))
      await Promise.allSettled(
        ids.map((attachmentId) => cli.call('attachments.remove', { taskId, attachmentId })),
      );
    throw error;
  }
}

function checkFile(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`There is no file ${path}.`);
  if (!stats.isFile())
    throw new UserError(`${path} is not an ordinary file. To attach a folder, pack it into an archive.`);
  if (stats.size > LIMITS.attachmentBytes) {
    throw new UserError(
      `${path} is ${formatCount(stats.size)} bytes; the limit for an attachment is ${LIMITS.attachmentBytes / MIB} MiB.`,
    );
  }
  try {
    accessSync(path, constants.R_OK);
  } catch {
    throw new UserError(`You have no permission to read ${path}.`);
  }
}

export async function detach(cli: Cli, _: object, ref: string, wanted: string): Promise<void> {
  const { id: taskId, number, attachments } = await cli.call('tasks.get', { taskId: ref });
  const named = attachments.filter(({ name }) => name === wanted.normalize('NFC'));
  const byId = attachments.filter(
    ({ id }) => wanted.length >= SHORTEST_PREFIX && id.startsWith(wanted.toLowerCase()),
  );
  const found = named.length ? named : byId;
  const [file] = found;
  if (!file || found.length > 1) {
    const choices = (file ? found : attachments).map(describeAttachment).join(', ') || 'none';
    throw new UserError(
      file
        ? `More than one attachment matches. Give the id of one: ${choices}.`
        : `Task ${number} has no attachment "${wanted}". It has: ${choices}.`,
    );
  }
  await cli.call('attachments.remove', { taskId, attachmentId: file.id });
  await cli.print(file, () => `Deleted ${printable(file.name)}.`);
}
