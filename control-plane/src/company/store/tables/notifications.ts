import type { Delivery, NotificationFormat } from '@company-agents/shared/contract/notifications';
import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { count, flag, json, makerColumns, record } from '../../kernel/columns.ts';

export const notifications = sqliteTable('notifications', {
  ...record(),
  url: text().notNull(),
  secret: text().notNull(),
  events: json<string[]>().notNull(),
  ...makerColumns(),
  gone: flag(),
  /** Null leaves it to the address. */
  format: text().$type<NotificationFormat>(),
});

export type NotificationRow = typeof notifications.$inferSelect;

export const notificationDeliveries = sqliteTable(
  'notification_deliveries',
  {
    ...record(),
    notificationId: text().notNull(),
    /** A sequence number per notification, so that the oldest can be dropped without counting rows. */
    number: integer().notNull(),
    event: text().notNull(),
    status: text().$type<Delivery['status']>().notNull().default('pending'),
    attempts: count(),
    result: text(),
    nextAttemptAt: integer(),
    body: text().notNull(),
  },
  (table) => [
    index('notification_deliveries_by_number').on(table.notificationId, table.number),
    index('notification_deliveries_due').on(table.nextAttemptAt).where(sql`next_attempt_at is not null`),
  ],
);

export type DeliveryRow = typeof notificationDeliveries.$inferSelect;
