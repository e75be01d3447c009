import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { sealed } from '../sealing/mark.ts';
import { auditHead } from './audit.ts';
import { id, page, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';

/**
 * A stored row, with its columns as the table names them. A piece is one piece of work, such as a task with its
 * subtasks, runs, comments and costs. It is archived whole or not at all.
 */
export const archivedRow = z.object({
  piece: z.string().max(100),
  table: z.string().max(100),
  row: z.record(z.string(), z.union([z.string(), z.number(), z.null()])),
});
export type ArchivedRow = z.output<typeof archivedRow>;

/** The seal shows that a holder of the company's key took the log up to here, and not the control plane. */
const archivedHead = sealed(auditHead, 'archive.auditHead');

export const archive = z.object({
  id,
  /** The name that its file was given. */
  file: sealed(z.string().max(1000), 'archive.file'),
  before: time,
  tasks: z.int(),
  rows: z.int(),
  auditEntries: z.int(),
  createdAt: time,
});
export type Archive = z.output<typeof archive>;

const ARCHIVES = `${COMPANY}/archives`;

export const archiveRoutes = defineRoutes({
  'archives.list': {
    ...onCompany.get(ARCHIVES, 'viewer'),
    summary: 'The archives that were made, newest first',
    query: page,
    response: z.array(archive),
  },
  'archives.auditStart': {
    ...onCompany.get(`${ARCHIVES}/audit-head`, 'viewer'),
    summary: 'The last audit entry that was archived, after which the log goes on',
    response: z.object({ archived: z.object({ id, head: archivedHead }).nullable() }),
  },
  'archives.readWork': {
    ...onCompany.get(`${ARCHIVES}/work`, 'owner'),
    summary: 'The stored rows of work that ended before a time. `after` is the `next` of the page before.',
    query: z.object({
      before: time,
      after: z
        .string()
        .regex(/^\d+\.\d+\.\d+$/)
        .optional(),
    }),
    response: z.object({ rows: z.array(archivedRow), next: z.string().nullable() }),
  },
  'archives.remove': {
    ...onCompany.post(`${ARCHIVES}/removals`, 'owner'),
    summary: 'Remove what an archive holds. A piece of work that differs from its digest is kept.',
    body: z.strictObject({
      id,
      file: archive.shape.file,
      before: time,
      pieces: z
        .array(z.strictObject({ piece: archivedRow.shape.piece, digest: z.string().max(64) }))
        .max(LIMITS.archivePieces),
      /** The log is removed up to this entry, which must be the last of its millisecond. */
      audit: z.strictObject({ ...auditHead.shape, head: archivedHead }).optional(),
    }),
    response: archive.extend({ keptPieces: z.int() }),
  },
});
