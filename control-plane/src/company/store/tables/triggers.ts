import {
  DELIVERY_STATUSES,
  type ScheduleSettings,
  type WebhookSettings,
} from '@company-agents/shared/contract/triggers';
import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import { count, flag, json, record } from '../../kernel/columns.ts';

export const triggers = sqliteTable(
  'triggers',
  {
    ...record(),
    /** A workflow or a routine. */
    ownerId: text().notNull(),
    ofRoutine: flag(),
    key: text().notNull(),
    enabled: flag(),
    settings: json<ScheduleSettings | WebhookSettings>().notNull(),
    nextRunAt: integer(),
    firedCount: count(),
    lastFiredAt: integer(),
    /** A signing secret is stored as is, to check signatures with. A bearer token is stored hashed. */
    secret: text(),
    previousSecret: text(),
    previousUntil: integer(),
  },
  (table) => [
    uniqueIndex('triggers_by_owner').on(table.ownerId, table.key),
    index('triggers_due').on(table.nextRunAt).where(sql`next_run_at is not null`),
  ],
);

export type TriggerRow = typeof triggers.$inferSelect;

/** The delivery log. An accepted delivery's body is stored with its run; other bodies are not kept. */
export const deliveries = sqliteTable(
  'deliveries',
  {
    ...record(),
    triggerId: text().notNull(),
    status: text({ enum: DELIVERY_STATUSES }).notNull(),
    reason: text(),
    externalId: text(),
    /** Set on an accepted delivery, to detect duplicates. */
    fingerprint: text(),
    event: text(),
    bytes: integer().notNull(),
    workflowRunId: text(),
  },
  (table) => [
    index('deliveries_by_trigger').on(table.triggerId),
    index('deliveries_by_age').on(table.createdAt),
    index('deliveries_unaccepted').on(table.seq).where(sql`status <> 'accepted'`),
    uniqueIndex('deliveries_once').on(table.fingerprint),
  ],
);

export const deliveryKeys = sqliteTable('delivery_keys', {
  epoch: integer().primaryKey(),
  publicKey: text().notNull(),
});
