import type { AuditDetails } from '@company-agents/shared/contract/audit';
import type { Author } from '@company-agents/shared/contract/common';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { json } from '../columns.ts';

export const auditLog = sqliteTable('audit_log', {
  seq: integer().primaryKey(),
  at: integer().notNull(),
  actorType: text().$type<Author['type']>().notNull(),
  actorId: text(),
  action: text().notNull(),
  subjectId: text().notNull(),
  details: json<AuditDetails>().notNull(),
});
