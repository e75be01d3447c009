import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { customType, integer, text } from 'drizzle-orm/sqlite-core';

/** The same to SQLite as `text()`, but a test over the schema can tell it apart. */
export const sealedText = customType<{ data: Ciphertext }>({ dataType: () => 'text' });
export const json = <Value>() => text({ mode: 'json' }).$type<Value>();
export const flag = () => integer({ mode: 'boolean' }).notNull().default(false);
export const count = () => integer().notNull().default(0);

/** Clients make `id`, so it has no order. Lists page by `seq`. Times are milliseconds since 1970. */
export const record = () => ({
  seq: integer().primaryKey(),
  id: text().notNull().unique(),
  createdAt: integer().notNull(),
});

export const usageColumns = () => ({
  inputTokens: count(),
  cacheReadTokens: count(),
  cacheWriteTokens: count(),
  outputTokens: count(),
});

/** Who created something that grants access, so that it can be revoked when they leave. */
export const makerColumns = () => ({ memberId: text().notNull(), deviceId: text().notNull() });
