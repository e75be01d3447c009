import { and, eq, notExists } from 'drizzle-orm';
import type { DirectoryContext } from './context.ts';
import { type Roster, type Statement, unspentInvites } from './roster.ts';
import {
  companies,
  devices,
  invites,
  keyWraps,
  members,
  outageHours,
  recoveryKits,
  rosterChanges,
  seats,
} from './tables.ts';

/** Removes devices and recovery kits, and flags the key for rotation in the same batch. */
export function removeHolders(
  context: DirectoryContext,
  roster: Roster,
  leaves: (holder: { id: string; memberId: string }) => boolean,
): { removedIds: string[]; statements: Statement[] } {
  const { db } = context;
  const [machines, kits] = [roster.devices.filter(leaves), roster.kits.filter(leaves)];
  const statements = [
    ...machines.flatMap(({ id }) => [
      db.delete(seats).where(and(eq(seats.companyId, roster.id), eq(seats.deviceId, id))),
      dropWraps(context, roster, id),
      // A device that loses its last seat also loses its token, and so any right to create companies.
      db
        .delete(devices)
        .where(and(eq(devices.id, id), notExists(db.select().from(seats).where(eq(seats.deviceId, id))))),
    ]),
    ...dropKits(context, roster, kits),
    voidInvites(context, roster),
    db.update(companies).set({ rotationDue: true }).where(eq(companies.id, roster.id)),
  ];
  return { removedIds: [...machines, ...kits].map(({ id }) => id), statements };
}

export function dropKits(context: DirectoryContext, roster: Roster, kits: Roster['kits']): Statement[] {
  return kits.flatMap(({ id }) => [
    context.db.delete(recoveryKits).where(eq(recoveryKits.id, id)),
    dropWraps(context, roster, id),
  ]);
}

export function voidInvites({ db, now }: DirectoryContext, roster: Roster): Statement {
  return db.update(invites).set({ revokedAt: now, sealedKeys: null }).where(unspentInvites(roster.id));
}

function dropWraps({ db }: DirectoryContext, roster: Roster, holderId: string): Statement {
  return db.delete(keyWraps).where(and(eq(keyWraps.companyId, roster.id), eq(keyWraps.holderId, holderId)));
}

/** Removes every row that belongs to a company. */
export function forgetCompany({ db }: DirectoryContext, companyId: string) {
  return [
    db.delete(seats).where(eq(seats.companyId, companyId)),
    ...[keyWraps, recoveryKits, invites, outageHours, rosterChanges, members].map((table) =>
      db.delete(table).where(eq(table.companyId, companyId)),
    ),
    db.delete(companies).where(eq(companies.id, companyId)),
  ] as const;
}
