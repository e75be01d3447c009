import { ROLES } from '@company-agents/shared/api/route';
import { integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';

export const devices = sqliteTable('devices', {
  id: text().primaryKey(),
  name: text().notNull(),
  tokenHash: text().notNull().unique(),
  /** It enrolled with the setup token, so it may create companies. */
  ownsPlane: integer({ mode: 'boolean' }).notNull(),
  createdAt: integer().notNull(),
});

export const companies = sqliteTable('companies', {
  id: text().primaryKey(),
  createdAt: integer().notNull(),
});

/** A person in a company. */
export const members = sqliteTable('members', {
  id: text().primaryKey(),
  companyId: text()
    .notNull()
    .references(() => companies.id),
  name: text().notNull(),
  role: text({ enum: ROLES }).notNull(),
  createdAt: integer().notNull(),
});

/** A device acts for one member in each company that it belongs to. */
export const seats = sqliteTable(
  'seats',
  {
    deviceId: text()
      .notNull()
      .references(() => devices.id),
    companyId: text()
      .notNull()
      .references(() => companies.id),
    memberId: text()
      .notNull()
      .references(() => members.id),
    createdAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.deviceId, table.companyId] })],
);
