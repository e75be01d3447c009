import type { Author } from '@company-agents/shared/contract/common';
import { MEMORY_SCOPES, type MemoryScope } from '@company-agents/shared/contract/memory';
import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { json, record, sealedText } from '../../kernel/columns.ts';

export const memories = sqliteTable(
  'memories',
  {
    ...record(),
    scope: text({ enum: MEMORY_SCOPES }).notNull(),
    scopeId: text().notNull(),
    updatedBy: json<Author>().notNull(),
    updatedAt: integer().notNull(),
    key: sealedText().notNull(),
    value: sealedText().notNull(),
  },
  (table) => [index('memories_by_scope').on(table.scopeId, table.scope)],
);

export type MemoryRow = typeof memories.$inferSelect;

/** Only the agents whose rights differ from the default. */
export const memoryPolicies = sqliteTable('memory_policies', {
  agentId: text().primaryKey(),
  read: json<MemoryScope[]>().notNull(),
  write: json<MemoryScope[]>().notNull(),
});
