import { hash } from 'node:crypto';
import type { Call } from '@company-agents/shared/api/routes';
import {
  ATTACHMENT_PART_BYTES,
  type Attachment,
  attachment as attachmentSchema,
  type GivenAttachment,
  partCountOf,
} from '@company-agents/shared/contract/attachments';
import { newId } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { plainName } from './names.ts';

const PARTS_AT_ONCE = 4;

export const sha256Of = (content: Uint8Array): string => hash('sha256', content);

/** Sends a file, which the caller then attaches. If that is cut off, what arrived is deleted. */
export async function upload(
  call: Call,
  taskId: string,
  { name, content }: { name: string; content: Buffer },
  signal?: AbortSignal,
): Promise<Attachment> {
  const attachmentId = newId();
  const body = { taskId, name: plainName(name), bytes: content.length, sha256: sha256Of(content) };
  const begun = await call('uploads.begin', { attachmentId, body });
  try {
    await eachPart(content.length, signal, async (part) => {
      const start = part * ATTACHMENT_PART_BYTES;
      const base64 = content.toString('base64', start, start + ATTACHMENT_PART_BYTES);
      await call('uploads.writePart', { attachmentId, part: String(part), body: { base64 } });
    });
    return { ...begun, id: attachmentId };
  } catch (error) {
    await discard(call, { taskId, id: attachmentId });
    throw error;
  }
}

/** If the control plane is out of reach, it deletes the upload by itself later. */
export async function discard(call: Call, { taskId, id }: Pick<Attachment, 'taskId' | 'id'>): Promise<void> {
  await call('attachments.remove', { taskId, attachmentId: id }).catch(() => {});
}

/** The content of a file that was listed for `taskId`, exactly as it was attached, or else an error. */
export async function download(
  call: Call,
  taskId: string,
  file: GivenAttachment,
  signal?: AbortSignal,
): Promise<Buffer> {
  checkGenuine(taskId, file);
  const parts: Buffer[] = [];
  await eachPart(file.bytes, signal, async (part) => {
    const answer = await call('attachments.readPart', {
      taskId,
      attachmentId: file.id,
      part: String(part),
    }).catch((error) => {
      throw error instanceof ApiError && error.code === 'not_found'
        ? broken(file, 'a part is missing')
        : error;
    });
    if ('unreadable' in answer) throw broken(file, 'a part was forged, altered or taken from another file');
    parts[part] = Buffer.from(answer.base64, 'base64');
  });
  const content = Buffer.concat(parts);
  if (content.length !== file.bytes || sha256Of(content) !== file.sha256)
    throw broken(file, 'its parts are out of order, or one is missing');
  return content;
}

/** A name and checksum open only with the ids beside them, so the task's id must be the one asked for. */
export function checkGenuine(taskId: string, file: GivenAttachment): void {
  if ('unreadable' in file || !attachmentSchema.safeParse(file).success)
    throw broken(file, 'its name or checksum was forged or altered');
  if ((file.from === 'task') !== (file.taskId === taskId)) throw broken(file, 'it belongs to another task');
}

function broken(file: Attachment, cause: string): ApiError {
  const which = 'unreadable' in file ? file.id : file.name;
  return new ApiError('seal_broken', `The attachment ${which} failed verification: ${cause}.`);
}

/** Stops at the first failure, and returns only once no request is under way. */
async function eachPart(
  bytes: number,
  signal: AbortSignal | undefined,
  move: (part: number) => Promise<void>,
) {
  let next = 0;
  const failures: unknown[] = [];
  const work = async () => {
    while (next < partCountOf(bytes) && !failures.length) {
      signal?.throwIfAborted();
      await move(next++);
    }
  };
  await Promise.all(
    Array.from({ length: PARTS_AT_ONCE }, () => work().catch((error) => failures.push(error))),
  );
  if (failures.length) throw failures[0];
}
