import { partCountOf } from '@company-agents/shared/contract/attachments';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { updateRecord } from '../kernel/records.ts';
import { attachmentSourcesOf } from '../policy/attachments.ts';
import { attachmentsOf, deleteAttachment } from '../store/attachments.ts';
import { attachmentOwner, countParts } from '../store/files.ts';
import { type AttachmentRow, attachments } from '../store/tables/attachments.ts';
import { type TaskRow, tasks } from '../store/tables/tasks.ts';
import { getTask, writeTask } from '../store/tasks.ts';
import { getOwnUpload } from './uploads.ts';

/** Puts the caller's uploads on a task, if each is whole. Those that are on it already stay as they are. */
export function attach(ctx: Context, taskId: string, ids: string[] = []): void {
  if (!ids.length) return;
  const { db } = ctx;
  for (const id of ids) {
    const { taskId: meantFor, bytes, expiresAt } = getOwnUpload(ctx, id);
    if (meantFor !== taskId)
      throw new ApiError(
        'invalid_request',
        `The upload ${id} was made for the task with the id ${meantFor}.`,
      );
    if (expiresAt === null) continue;
    const [arrived, parts] = [countParts(db, attachmentOwner(id)), partCountOf(bytes)];
    if (arrived < parts)
      throw new ApiError('conflict', `Only ${arrived} of the ${parts} parts of upload ${id} have arrived.`);
    updateRecord(db, attachments, id, { expiresAt: null });
    audit(ctx, 'attachment.added', id, { taskId, bytes });
    countAttachment(ctx, taskId, 1);
  }
  checkLimits(ctx, getTask(db, taskId));
}

export function removeAttachment(ctx: Context, { id, taskId, expiresAt }: AttachmentRow): void {
  deleteAttachment(ctx.db, id);
  if (expiresAt !== null) return;
  audit(ctx, 'attachment.removed', id, { taskId });
  countAttachment(ctx, taskId, -1);
}

function checkLimits({ db }: Context, task: TaskRow): void {
  const bytes = attachmentsOf(db, task).reduce((sum, each) => sum + each.bytes, 0);
  if (task.attachmentCount <= LIMITS.taskAttachments && bytes <= LIMITS.taskAttachmentBytes) return;
  throw new ApiError(
    'too_large',
    `A task can have ${LIMITS.taskAttachments} attachments and ${LIMITS.taskAttachmentBytes} bytes of them. This would make ${task.attachmentCount}, with ${bytes} bytes.`,
  );
}

function countAttachment(ctx: Context, taskId: string, change: 1 | -1): void {
  const { attachmentCount, rootId } = getTask(ctx.db, taskId);
  writeTask(ctx, taskId, { attachmentCount: attachmentCount + change });
  // Only a task's first file, or the loss of its last, changes who is given any.
  if (attachmentCount && attachmentCount + change) return;
  const root = getTask(ctx.db, rootId ?? taskId);
  for (const task of [root, ...ctx.db.select().from(tasks).where(eq(tasks.rootId, root.id)).all()])
    deriveGetsAttachments(ctx, task);
}

export function deriveGetsAttachments(ctx: Context, task: TaskRow): void {
  const getsAttachments = attachmentSourcesOf(ctx.db, task).length > 0;
  if (getsAttachments === task.getsAttachments) return;
  writeTask(ctx, task.id, { getsAttachments });
  ctx.effects.needsDispatch = true;
}
