import { sqliteTable } from 'drizzle-orm/sqlite-core';
import { record, sealedText } from '../../kernel/columns.ts';

export const heldActions = sqliteTable('held_actions', { ...record(), definition: sealedText().notNull() });
