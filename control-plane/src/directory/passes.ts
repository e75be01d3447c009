import type { Enrolment } from '@company-agents/shared/contract/devices';
import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import { describeCompany } from './company-client.ts';
import type { DirectoryContext, Identity, Pass } from './context.ts';
import type { Directory } from './database.ts';
import { announce, memberView, type Roster, type Statement } from './roster.ts';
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

/** Audits that a device joined, unless this is a repeat, and returns what it joined. */
export async function welcome(
  context: DirectoryContext,
  pass: Pass,
  deviceId: string,
  { member, statements }: { member: Roster['members'][number]; statements: Statement[] },
) {
  const { companyId } = pass;
  const { id: memberId, role } = member;
  if (statements.length) {
    const [action, details] =
      pass.kind === 'invite'
        ? (['device.joined', { inviteId: pass.id }] as const)
        : (['device.recovered', { kitId: pass.id }] as const);
    await announce(context, { companyId, memberId, deviceId, role }, action, deviceId, { ...details, role });
  }
  const name = (await describeCompany(context.env, companyId))?.name ?? companyId;
  return { company: { id: companyId, name }, member: memberView(member, memberId) };
}
