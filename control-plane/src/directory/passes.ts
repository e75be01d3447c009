import type { Enrolment } from '@company-agents/shared/contract/devices';
import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import type { RosterChange } from '../company/flows/roster.ts';
import { describeCompany } from './company-client.ts';
import type { DirectoryContext, Identity, Pass } from './context.ts';
import type { Directory } from './database.ts';
import { memberView, type Roster, type Statement } from './roster.ts';
import { devices, invites, recoveryKits, seats } from './tables.ts';

export async function findPass(db: Directory, tokenHash: string): Promise<Pass | undefined> {
  const [[invite], [kit]] = await db.batch([
    db
      .select({ id: invites.id, companyId: invites.companyId })
      .from(invites)
      .where(eq(invites.tokenHash, tokenHash)),
    db.select().from(recoveryKits).where(eq(recoveryKits.tokenHash, tokenHash)),
  ]);
  if (invite) return { kind: 'invite', ...invite };
  return kit && { kind: 'recovery kit', id: kit.id, companyId: kit.companyId };
}

export function passOf({ pass }: Identity, kind: Pass['kind']): Pass {
  if (pass?.kind !== kind)
    throw new ApiError('unauthorized', `This control plane does not know that ${kind}.`);
  return pass;
}

/** Gives a device a seat, enrolling it first if this is its first company here. */
export async function seatDevice(
  { db, now }: DirectoryContext,
  roster: Roster,
  { id, name, tokenHash }: Enrolment,
  memberId: string,
): Promise<Statement[]> {
  const [known] = await db.select().from(devices).where(eq(devices.id, id));
  if (known && known.tokenHash !== tokenHash) {
    throw new ApiError('conflict', `Another machine is enrolled as ${id}.`);
  }
  const seat = roster.devices.find((device) => device.id === id);
  if (seat?.memberId === memberId) return [];
  if (seat) throw new ApiError('conflict', 'This machine already belongs to that company.');
  return [
    ...(known ? [] : [db.insert(devices).values({ id, name, tokenHash, ownsPlane: false, createdAt: now })]),
    db.insert(seats).values({ deviceId: id, companyId: roster.id, memberId, createdAt: now }),
  ];
}

type Member = Roster['members'][number];

/** How a device's joining is audited. */
export function arrivalOf({ kind, id, companyId }: Pass, deviceId: string, { id: memberId, role }: Member) {
  const change: RosterChange =
    kind === 'invite'
      ? { action: 'device.joined', subjectId: deviceId, details: { inviteId: id, role } }
      : { action: 'device.recovered', subjectId: deviceId, details: { kitId: id, role } };
  return { change, caller: { companyId, memberId, deviceId, role } };
}

/** What a device has joined. */
export async function welcome({ env }: DirectoryContext, { companyId }: Pass, member: Member) {
  const name = (await describeCompany(env, companyId))?.name ?? companyId;
  return { company: { id: companyId, name }, member: memberView(member, member.id) };
}
