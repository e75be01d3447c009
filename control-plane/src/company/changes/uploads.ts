import { ATTACHMENT_PART_BYTES, partCountOf } from '@company-agents/shared/contract/attachments';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { count, sql } from 'drizzle-orm';
import { authorOf } from '../kernel/actors.ts';
import type { Context } from '../kernel/context.ts';
import { findById, insertRecord } from '../kernel/records.ts';
import { deleteAttachment, pendingUploads } from '../store/attachments.ts';
import { attachmentOwner, writePart } from '../store/files.ts';
import { type AttachmentRow, attachments } from '../store/tables/attachments.ts';

const HOUR_MS = 3_600_000;
/** A part is in base64 twice over once it is sealed. The rest is its nonce, tag and prefix. */
const sealedLength = (bytes: number) => Math.ceil((bytes * 16) / 9) + 100;

type NewUpload = Pick<AttachmentRow, 'id' | 'taskId' | 'name' | 'bytes' | 'sha256'>;

export const isOwn = ({ actor }: Context, { author }: AttachmentRow): boolean => author.id === actor.id;

export function beginUpload(ctx: Context, upload: NewUpload): AttachmentRow {
  const repeated = findById(ctx.db, attachments, upload.id);
  if (repeated && isOwn(ctx, repeated) && repeated.taskId === upload.taskId) return repeated;
  if (repeated) throw new ApiError('conflict', `The attachment id ${upload.id} is taken.`);
  checkRoom(ctx, upload.bytes);
  const expiresAt = ctx.now + LIMITS.uploadHours * HOUR_MS;
  ctx.effects.wakeAt(expiresAt);
  return insertRecord(ctx, attachments, { ...upload, expiresAt, author: authorOf(ctx.actor) });
}

function checkRoom(ctx: Context, bytes: number): void {
  if (pendingUploads(ctx.db).filter((row) => isOwn(ctx, row)).length >= LIMITS.pendingUploads) {
    throw new ApiError(
      'too_large',
      `${LIMITS.pendingUploads} of your uploads are not attached yet, which is the limit. Each is deleted after ${LIMITS.uploadHours} hours.`,
    );
  }
  const totals = { files: count(), used: sql<number>`total(${attachments.bytes})` };
  const { files = 0, used = 0 } = ctx.db.select(totals).from(attachments).get() ?? {};
  if (files < LIMITS.companyAttachments && used + bytes <= LIMITS.companyAttachmentBytes) return;
  throw new ApiError(
    'too_large',
    `A company keeps at most ${LIMITS.companyAttachments} attachments and ${LIMITS.companyAttachmentBytes} bytes of them, and has ${files} with ${used} bytes. Make room with: company-agents task detach`,
  );
}

/** The caller's own upload, whether or not it has been attached since. */
export function getOwnUpload(ctx: Context, id: string): AttachmentRow {
  const upload = findById(ctx.db, attachments, id);
  if (upload && isOwn(ctx, upload)) return upload;
  throw new ApiError(
    'not_found',
    `You have no upload ${id}. One that is not attached within ${LIMITS.uploadHours} hours is deleted: upload the file again.`,
  );
}

export function writeUploadPart(ctx: Context, id: string, position: number, part: Ciphertext): void {
  const { bytes, expiresAt } = getOwnUpload(ctx, id);
  if (expiresAt === null) throw new ApiError('conflict', 'A file cannot be changed once it is attached.');
  if (!Number.isInteger(position) || position < 0 || position >= partCountOf(bytes))
    throw new ApiError('invalid_request', `That upload has ${partCountOf(bytes)} parts, counting from 0.`);
  // The limits count the size that was announced, so no more than that is stored.
  if (part.length > sealedLength(Math.min(ATTACHMENT_PART_BYTES, bytes - position * ATTACHMENT_PART_BYTES)))
    throw new ApiError('too_large', `Part ${position} is larger than the size of the upload allows.`);
  writePart(ctx.db, attachmentOwner(id), position, part);
}

/** Deletes the uploads that were cut off, or never attached. */
export function expireUploads(ctx: Context): void {
  for (const { id, expiresAt } of pendingUploads(ctx.db)) {
    if (expiresAt !== null && expiresAt > ctx.now) ctx.effects.wakeAt(expiresAt);
    else deleteAttachment(ctx.db, id);
  }
}
