import { randomInt } from 'node:crypto';
import type { Role } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { and, eq, gt, isNull, lte, sql } from 'drizzle-orm';
import type { BatchItem } from 'drizzle-orm/batch';
import type { RosterChange, RosterEntry } from '../company/flows/roster.ts';
import type { Caller } from '../company/kernel/actors.ts';
import { iso } from '../company/kernel/records.ts';
import { platformRefusal } from '../company/object/platform-errors.ts';
import { type Reply, unwrap } from '../company/object/reply.ts';
import { callCompany } from './company-client.ts';
import { type DirectoryContext, memberOf } from './context.ts';
import { companies, devices, invites, members, recoveryKits, rosterChanges, seats } from './tables.ts';

const ATTEMPTS = 8;

export type Roster = Awaited<ReturnType<typeof readRoster>>;
export type Statement = BatchItem<'sqlite'>;

interface RosterPlan {
  statements: Statement[];
  /** What the company's object is told, if the statements are run. */
  change?: RosterChange;
  /** Who makes the change, if not the member who sent the request. */
  caller?: Caller;
}

/** Who belongs to a company, as of one revision. */
export async function readRoster({ db, now }: DirectoryContext, companyId: string) {
  const [[company], people, machines, kits, openInvites, unannounced] = await db.batch([
    db.select().from(companies).where(eq(companies.id, companyId)),
    db.select().from(members).where(eq(members.companyId, companyId)).orderBy(members.createdAt),
    db
      .select({
        id: seats.deviceId,
        name: devices.name,
        memberId: seats.memberId,
        certificate: seats.certificate,
        createdAt: seats.createdAt,
      })
      .from(seats)
      .innerJoin(devices, eq(devices.id, seats.deviceId))
      .where(eq(seats.companyId, companyId))
      .orderBy(seats.createdAt),
    db.select().from(recoveryKits).where(eq(recoveryKits.companyId, companyId)),
    db
      .select({ id: invites.id })
      .from(invites)
      .where(and(unspentInvites(companyId), gt(invites.expiresAt, now))),
    db
      .select()
      .from(rosterChanges)
      .where(eq(rosterChanges.companyId, companyId))
      .orderBy(rosterChanges.revision),
  ]);
  if (!company) throw new ApiError('not_found', `There is no company ${companyId}.`);
  return { ...company, members: people, devices: machines, kits, openInvites, unannounced };
}

export function unspentInvites(companyId: string) {
  return and(eq(invites.companyId, companyId), isNull(invites.deviceId), isNull(invites.revokedAt));
}

/**
 * Optimistic locking, since D1 has no interactive transactions. `plan` reads one revision of the roster, and
 * its statements run in a batch that fails if the revision has changed. It is then planned again.
 */
export async function changeRoster<Plan extends RosterPlan>(
  context: DirectoryContext,
  companyId: string,
  plan: (roster: Roster) => Plan | Promise<Plan>,
): Promise<Plan> {
  const { db } = context;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const roster = await readRoster(context, companyId);
    const planned = await plan(roster);
    if (!planned.statements.length) return planned;
    // A random step, so that a batch which was applied and then repeated can tell its change from another's.
    const next = roster.revision + randomInt(1, 2 ** 20);
    // With any other revision this writes null, which the column refuses.
    const revision = sql`case when ${companies.revision} = ${roster.revision} then ${next} end`;
    const guard = db.update(companies).set({ revision }).where(eq(companies.id, companyId));
    const { change, caller = memberOf(context.identity) } = planned;
    const note = change
      ? [db.insert(rosterChanges).values({ companyId, revision: next, caller, change })]
      : [];
    try {
      await db.batch([guard, ...planned.statements, ...note]);
    } catch (error) {
      const found = (await readRoster(context, companyId)).revision;
      if (found === roster.revision) throw error;
      if (found !== next) continue;
    }
    if (change) await announceChanges(context, companyId);
    return planned;
  }
  throw new ApiError('conflict', "The company's members kept changing meanwhile. Try again.");
}

/**
 * Has the company's object follow each change that it has not yet: audit it, and end the access that it took away.
 * The changes stand already, so an outage is no failure. The company's next request tries again.
 */
export async function announceChanges(context: DirectoryContext, companyId: string): Promise<void> {
  try {
    const roster = await readRoster(context, companyId);
    const memberRoles = Object.fromEntries(roster.members.map(({ id, role }) => [id, role]));
    for (const { caller, change, revision } of roster.unannounced)
      await reseat(context, caller, rolesByDevice(roster), { ...change, revision, memberRoles });
    await context.db
      .delete(rosterChanges)
      .where(and(eq(rosterChanges.companyId, companyId), lte(rosterChanges.revision, roster.revision)));
  } catch (error) {
    if (!platformRefusal(error)) console.error(error);
  }
}

export async function reseat(
  { env }: DirectoryContext,
  caller: Caller,
  roles: Record<string, Role>,
  entry?: RosterEntry,
): Promise<void> {
  unwrap(
    await callCompany<Reply>(env, caller.companyId, (company, attempt) =>
      company.reseat(caller, roles, entry, attempt),
    ),
  );
}

export function rolesByDevice(roster: Roster): Record<string, Role> {
  return Object.fromEntries(roster.devices.map(({ id, memberId }) => [id, getMember(roster, memberId).role]));
}

export function getMember(roster: Roster, id: string) {
  const member = roster.members.find((candidate) => candidate.id === id);
  if (!member) throw new ApiError('not_found', `There is no member ${id}.`);
  return member;
}

export function checkRoom({ devices, kits, openInvites }: Roster): void {
  if (devices.length + kits.length + openInvites.length < LIMITS.keyHolders) return;
  throw new ApiError(
    'too_large',
    `A company can have ${LIMITS.keyHolders} devices, recovery kits and open invites in all. Remove some.`,
  );
}

export function checkEpoch(roster: Roster, epoch: number): void {
  if (epoch !== roster.epoch) throw new ApiError('conflict', 'The company key was rotated meanwhile.');
}

export function memberView({ id, name, role, createdAt }: Roster['members'][number], currentId: string) {
  return { id, name, role, current: id === currentId, createdAt: iso(createdAt) };
}
