import { randomInt } from 'node:crypto';
import type { AuditDetails } from '@company-agents/shared/contract/audit';
import type { Role } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { and, eq, gt, isNull, sql } from 'drizzle-orm';
import type { BatchItem } from 'drizzle-orm/batch';
import type { RosterEntry } from '../company/flows/roster.ts';
import type { Caller } from '../company/kernel/actors.ts';
import { iso } from '../company/kernel/records.ts';
import { type Reply, unwrap } from '../company/object/reply.ts';
import { callCompany } from './company-client.ts';
import type { DirectoryContext } from './context.ts';
import { companies, devices, invites, members, recoveryKits, seats } from './tables.ts';

const ATTEMPTS = 8;

export type Roster = Awaited<ReturnType<typeof readRoster>>;
export type Statement = BatchItem<'sqlite'>;

/** Who belongs to a company, as of one revision. */
export async function readRoster({ db, now }: DirectoryContext, companyId: string) {
  const [[company], people, machines, kits, openInvites] = await db.batch([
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
  ]);
  if (!company) throw new ApiError('not_found', `There is no company ${companyId}.`);
  return { ...company, members: people, devices: machines, kits, openInvites };
}

export function unspentInvites(companyId: string) {
  return and(eq(invites.companyId, companyId), isNull(invites.deviceId), isNull(invites.revokedAt));
}

/**
 * Optimistic locking, since D1 has no interactive transactions. `plan` reads one revision of the roster, and
 * its statements run in a batch that fails if the revision has changed. It is then planned again.
 */
export async function changeRoster<Plan extends { statements: Statement[] }>(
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
    try {
      const guard = db.update(companies).set({ revision }).where(eq(companies.id, companyId));
      await db.batch([guard, ...planned.statements]);
      return planned;
    } catch (error) {
      const found = (await readRoster(context, companyId)).revision;
      if (found === next) return planned;
      if (found === roster.revision) throw error;
    }
  }
  throw new ApiError('conflict', "The company's members kept changing meanwhile. Try again.");
}

/** Sends a roster change to the company's object, which audits it and disconnects removed devices. */
export async function announce(
  context: DirectoryContext,
  caller: Caller,
  action: `${string}.${string}`,
  subjectId: string,
  details: AuditDetails = {},
): Promise<void> {
  const roster = await readRoster(context, caller.companyId);
  const memberRoles = Object.fromEntries(roster.members.map(({ id, role }) => [id, role]));
  const entry = { action, subjectId, details, memberRoles };
  await reseat(context, caller, rolesByDevice(roster), entry);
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
