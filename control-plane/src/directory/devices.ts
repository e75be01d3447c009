import { ApiError } from '@company-agents/shared/errors';
import { and, eq, exists } from 'drizzle-orm';
import type { DirectoryHandlers } from './context.ts';
import type { Directory } from './database.ts';
import { devices, members, rosterChanges, seats } from './tables.ts';

export const deviceHandlers = {
  async 'devices.enrol'({ db, now }, { body }) {
    const enrolled = await db
      .insert(devices)
      .values({ ...body, ownsPlane: true, createdAt: now })
      .onConflictDoUpdate({
        target: devices.id,
        set: { name: body.name, ownsPlane: true },
        setWhere: eq(devices.tokenHash, body.tokenHash),
      })
      .returning({ id: devices.id });
    if (!enrolled.length) throw new ApiError('conflict', `Another machine is enrolled as ${body.id}.`);
    return { ok: true };
  },
} satisfies Partial<DirectoryHandlers>;

/** The device that holds a token and, if it has a seat in the company, the member it acts for. */
export async function findDevice(db: Directory, tokenHash: string, companyId = '') {
  const [found] = await db
    .select({
      device: { id: devices.id, name: devices.name, ownsPlane: devices.ownsPlane },
      member: { id: members.id, companyId: members.companyId, role: members.role },
      unannounced: exists(
        db.select().from(rosterChanges).where(eq(rosterChanges.companyId, companyId)),
      ).mapWith(Boolean),
    })
    .from(devices)
    .leftJoin(seats, and(eq(seats.deviceId, devices.id), eq(seats.companyId, companyId)))
    .leftJoin(members, eq(members.id, seats.memberId))
    .where(eq(devices.tokenHash, tokenHash));
  return found;
}
