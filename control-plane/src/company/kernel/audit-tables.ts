import type { AuditDetails } from '@company-agents/shared/contract/audit';
import type { Author } from '@company-agents/shared/contract/common';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { json, sealedText } from './columns.ts';
import { packed } from './packing.ts';

/**
 * Append-only, but for archiving: machines would notice any other change. A row holds the entries of one
 * command. Its columns are the last of them, and `earlier` has the rest.
 */
export const auditLog = sqliteTable('audit_log', {
  seq: integer().primaryKey(),
  at: integer().notNull(),
  actorType: text().$type<Author['type']>().notNull(),
  actorId: text(),
  action: text().notNull(),
  subjectId: text().notNull(),
  details: json<AuditDetails>().notNull(),
  hash: text().notNull(),
  earlier: packed(),
});

export const auditSignatures = sqliteTable('audit_signatures', {
  deviceId: text().primaryKey(),
  seq: integer().notNull(),
  hash: text().notNull(),
  publicKey: sealedText().notNull(),
  signature: text().notNull(),
});
