import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { sealed } from '../sealing/mark.ts';
import { author, id, ok, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';

/** Once sealed, a part is as large as one of a backup, which a Worker on the free plan can pass on. It never changes. */
export const ATTACHMENT_PART_BYTES = 192 * 1024;

export const partCountOf = (bytes: number): number => Math.ceil(bytes / ATTACHMENT_PART_BYTES);

const fields = {
  taskId: id,
  name: sealed(z.string().min(1).max(255), 'attachment.name', 'taskId'),
  bytes: z.int().min(0).max(LIMITS.attachmentBytes),
  /** Of the whole file, so it shows a part that is missing or out of place. */
  sha256: sealed(z.hash('sha256'), 'attachment.sha256', 'taskId'),
};

export const attachment = z.object({ id, ...fields, author, createdAt: time });
export type Attachment = z.output<typeof attachment>;

/** Uploads to attach. They become visible in the same transaction as the task or comment that names them. */
export const attachmentIds = z.array(id).max(LIMITS.attachmentsAtOnce);

/** A file that a task's agent is given, and the task that it is on: its own, or a related one. */
const givenAttachment = attachment.extend({ from: z.enum(['task', 'thread', 'parent', 'subtask']) });
export type GivenAttachment = z.output<typeof givenAttachment>;

const part = z.strictObject({ base64: sealed(z.string(), 'attachment.part') });

const ATTACHMENTS = `${COMPANY}/tasks/:taskId/attachments`;
const UPLOAD = `${COMPANY}/uploads/:attachmentId`;

export const attachmentRoutes = defineRoutes({
  'attachments.upload': {
    ...onGateway.post(`${COMPANY}/tasks/:taskId/uploads`, 'operator'),
    summary:
      'Upload a file, to be named in `attachmentIds`. For a new task, the path has the id that it will be created with.',
    agents: true,
    query: z.strictObject({ name: z.string().min(1).max(1000) }),
    consumes: 'application/octet-stream',
    response: attachment,
    status: 201,
  },
  'attachments.add': {
    ...onCompany.post(ATTACHMENTS, 'operator'),
    summary: 'Attach uploads to a task without a comment. This wakes nobody.',
    agents: true,
    body: z.strictObject({ attachmentIds: attachmentIds.min(1) }),
    response: ok,
  },
  'attachments.list': {
    ...onCompany.get(ATTACHMENTS, 'viewer'),
    summary: "The files that a task's agent is given: the task's own, then those of related tasks",
    agents: true,
    response: z.array(givenAttachment),
  },
  'attachments.content': {
    ...onGateway.get(`${ATTACHMENTS}/:attachmentId/content`, 'viewer'),
    summary: 'The file, verified. A PNG, JPEG, GIF or WebP image has its media type; all else is a download.',
    agents: true,
    response: z.string(),
    produces: 'application/octet-stream',
  },
  'attachments.remove': {
    ...onCompany.delete(`${ATTACHMENTS}/:attachmentId`, 'operator'),
    summary: 'Delete an attachment or an upload. An agent can delete only its own.',
    agents: true,
    response: ok,
  },
  'attachments.readPart': {
    ...onCompany.get(`${ATTACHMENTS}/:attachmentId/parts/:part`, 'viewer'),
    summary: 'One part of a file, counting from 0',
    agents: true,
    direct: true,
    response: part,
  },
  'uploads.begin': {
    ...onCompany.put(UPLOAD, 'operator'),
    summary: 'Announce a file. It is deleted if it is not attached in time.',
    agents: true,
    direct: true,
    body: z.strictObject(fields),
    response: attachment,
  },
  'uploads.writePart': {
    ...onCompany.put(`${UPLOAD}/parts/:part`, 'operator'),
    summary: 'Store one part of an upload',
    agents: true,
    direct: true,
    body: part,
    response: ok,
  },
});
