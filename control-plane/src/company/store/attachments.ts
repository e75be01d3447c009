import { and, asc, eq, isNotNull, isNull } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { preparedRows } from '../kernel/statements.ts';
import { attachmentOwner, writeFiles } from './files.ts';
import { type AttachmentRow, attachments } from './tables/attachments.ts';
import type { TaskRow } from './tables/tasks.ts';

/** Oldest first. */
export function attachmentsOf(db: Database, task: TaskRow): AttachmentRow[] {
  if (!task.attachmentCount) return [];
  const attached = and(eq(attachments.taskId, task.id), isNull(attachments.expiresAt));
  return db.select().from(attachments).where(attached).orderBy(asc(attachments.seq)).all();
}

/** The uploads that have not been attached yet, the first to expire first. */
export const pendingUploads = preparedRows(attachments, (db) =>
  db.select().from(attachments).where(isNotNull(attachments.expiresAt)).orderBy(asc(attachments.expiresAt)),
);

export function deleteAttachment(db: Database, id: string): void {
  db.delete(attachments).where(eq(attachments.id, id)).run();
  writeFiles(db, { id: attachmentOwner(id), parts: [] });
}
