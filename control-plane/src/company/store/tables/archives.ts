import { integer, sqliteTable } from 'drizzle-orm/sqlite-core';
import { count, record, sealedText } from '../../kernel/columns.ts';

/** What has left for each archive file. */
export const archives = sqliteTable('archives', {
  ...record(),
  before: integer().notNull(),
  tasks: count(),
  rows: count(),
  auditEntries: count(),
  /** The last audit entry that it took, if any, and the same under seal with its hash. */
  auditSeq: integer(),
  auditHead: sealedText(),
  file: sealedText().notNull(),
});
