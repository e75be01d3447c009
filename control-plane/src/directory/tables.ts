import { ROLES } from '@company-agents/shared/contract/route';
import { index, integer, primaryKey, type SQLiteColumn, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { RosterChange } from '../company/flows/roster.ts';
import type { Caller } from '../company/kernel/actors.ts';

const idIn = (table: { id: SQLiteColumn }) =>
  text()
    .notNull()
    .references(() => table.id);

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
  /** Rises with every change of members, seats, invites or keys. See `changeRoster`. */
  revision: integer().notNull().default(0),
  /** The generation of the company's key. */
  epoch: integer().notNull().default(1),
  /** Somebody who holds this epoch's key has been removed. */
  rotationDue: integer({ mode: 'boolean' }).notNull().default(false),
  createdAt: integer().notNull(),
});

/** A person in a company. */
export const members = sqliteTable(
  'members',
  {
    id: text().primaryKey(),
    companyId: idIn(companies),
    name: text().notNull(),
    role: text({ enum: ROLES }).notNull(),
    createdAt: integer().notNull(),
  },
  (table) => [index('members_by_company').on(table.companyId)],
);

/** A device acts for one member in each company that it belongs to. */
export const seats = sqliteTable(
  'seats',
  {
    deviceId: idIn(devices),
    companyId: idIn(companies),
    memberId: idIn(members),
    /** Its public key, sealed under the company key. */
    certificate: text(),
    createdAt: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.deviceId, table.companyId] }),
    index('seats_by_company').on(table.companyId),
  ],
);

/** What invites and recovery kits share: a token that lets a device in. */
const pass = () => ({
  id: text().primaryKey(),
  companyId: idIn(companies),
  tokenHash: text().notNull().unique(),
  createdAt: integer().notNull(),
});

export const invites = sqliteTable(
  'invites',
  {
    ...pass(),
    role: text({ enum: ROLES }).notNull(),
    name: text(),
    memberId: text(),
    /** The company's keys, under a secret that only the code carries. Erased once they are not needed. */
    sealedKeys: text(),
    /** The device that redeemed it. */
    deviceId: text(),
    revokedAt: integer(),
    expiresAt: integer().notNull(),
  },
  (table) => [index('invites_by_company').on(table.companyId, table.createdAt)],
);

export const recoveryKits = sqliteTable(
  'recovery_kits',
  {
    ...pass(),
    memberId: idIn(members),
    certificate: text().notNull(),
  },
  (table) => [index('recovery_kits_by_company').on(table.companyId)],
);

/** Each epoch's key, encrypted for each device and recovery kit. */
export const keyWraps = sqliteTable(
  'key_wraps',
  {
    companyId: idIn(companies),
    holderId: text().notNull(),
    epoch: integer().notNull(),
    wrap: text().notNull(),
  },
  (table) => [primaryKey({ columns: [table.companyId, table.holderId, table.epoch] })],
);

/** Changes of a roster that the company's object has yet to follow. Each is written in the batch that makes it. */
export const rosterChanges = sqliteTable(
  'roster_changes',
  {
    companyId: idIn(companies),
    revision: integer().notNull(),
    caller: text({ mode: 'json' }).$type<Caller>().notNull(),
    change: text({ mode: 'json' }).$type<RosterChange>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.companyId, table.revision] })],
);

/** The hours in which a company could take no webhook. They are kept here, since its object could write nothing. */
export const outageHours = sqliteTable(
  'outage_hours',
  { companyId: idIn(companies), startsAt: integer().notNull() },
  (table) => [primaryKey({ columns: [table.companyId, table.startsAt] })],
);
