import type { Author } from '@company-agents/shared/contract/common';
import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { json, record, sealedText } from '../../kernel/columns.ts';

/** What is known of an attached file. Its content is in `file_parts`. */
export const attachments = sqliteTable(
  'attachments',
  {
    ...record(),
    /** While it is an upload, this task may not exist yet. */
    taskId: text().notNull(),
    /** Set while it is an upload, which nobody else can see. */
    expiresAt: integer(),
    author: json<Author>().notNull(),
    bytes: integer().notNull(),
    name: sealedText().notNull(),
    sha256: sealedText().notNull(),
  },
  (table) => [
    index('attachments_by_task').on(table.taskId),
    index('attachments_expiring').on(table.expiresAt).where(sql`expires_at is not null`),
  ],
);

export type AttachmentRow = typeof attachments.$inferSelect;
