import { id } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { attach, removeAttachment } from '../changes/attachments.ts';
import { noteContributor } from '../changes/tasks.ts';
import { beginUpload, isOwn, writeUploadPart } from '../changes/uploads.ts';
import { findById, iso, notFound } from '../kernel/records.ts';
import { readableSourcesOf } from '../policy/attachments.ts';
import { getVisibleTask } from '../policy/task-rights.ts';
import { attachmentsOf } from '../store/attachments.ts';
import { attachmentOwner, readPart } from '../store/files.ts';
import { type AttachmentRow, attachments } from '../store/tables/attachments.ts';
import { tasks } from '../store/tables/tasks.ts';
import type { Handlers } from './route-handlers.ts';

export const attachmentHandlers = {
  'uploads.begin'(ctx, { params, body }) {
    if (findById(ctx.db, tasks, body.taskId)) getVisibleTask(ctx, body.taskId, 'discuss');
    return attachmentView(beginUpload(ctx, { ...body, id: parse(id, params.attachmentId, 'attachmentId') }));
  },

  'uploads.writePart'(ctx, { params, body }) {
    writeUploadPart(ctx, params.attachmentId, Number(params.part), body.base64);
    return { ok: true };
  },

  'attachments.add'(ctx, { params, body }) {
    const task = getVisibleTask(ctx, params.taskId, 'discuss');
    attach(ctx, task.id, body.attachmentIds);
    noteContributor(ctx, task.id);
    return { ok: true };
  },

  'attachments.list': (ctx, { params }) =>
    readableSourcesOf(ctx, getVisibleTask(ctx, params.taskId, 'discuss')).flatMap(({ task, from }) =>
      attachmentsOf(ctx.db, task).map((row) => ({ ...attachmentView(row), from })),
    ),

  'attachments.readPart'(ctx, { params }) {
    const task = getVisibleTask(ctx, params.taskId, 'discuss');
    const row = findById(ctx.db, attachments, params.attachmentId);
    const readable =
      row?.expiresAt === null &&
      (row.taskId === task.id ||
        readableSourcesOf(ctx, task).some((source) => source.task.id === row.taskId));
    if (!readable) throw notFound('attachment', params.attachmentId);
    const base64 = readPart(ctx.db, attachmentOwner(row.id), Number(params.part));
    if (!base64) throw notFound('part', params.part);
    return { base64 };
  },

  'attachments.remove'(ctx, { params }) {
    const row = findById(ctx.db, attachments, params.attachmentId);
    // The task of an upload may not exist yet.
    const isOwnUpload = row?.expiresAt && isOwn(ctx, row) && row.taskId === params.taskId;
    if (!row || (!isOwnUpload && row.taskId !== getVisibleTask(ctx, params.taskId, 'discuss').id))
      throw notFound('attachment', params.attachmentId);
    if (ctx.actor.type === 'agent' && !isOwn(ctx, row))
      throw new ApiError('permission_denied', 'An agent can delete only the files that it attached.');
    removeAttachment(ctx, row);
    return { ok: true };
  },
} satisfies Partial<Handlers>;

export function attachmentView({ seq: _, expiresAt: __, createdAt, ...attachment }: AttachmentRow) {
  return { ...attachment, createdAt: iso(createdAt) };
}
