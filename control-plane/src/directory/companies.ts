import { newId } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { and, eq } from 'drizzle-orm';
import type { Changes } from '../company/api/imports.ts';
import type { NewCompany } from '../company/api/profile.ts';
import { unwrap } from '../company/object/reply.ts';
import { companyObject } from './company-client.ts';
import type { DirectoryContext, DirectoryHandlers, Identity } from './context.ts';
import { companies, members, seats } from './tables.ts';

export const companyHandlers = {
  'companies.create': (context, { body }) => found(context, body),
  'imports.found': (context, { body }) => found(context, body.company, body),

  async 'companies.list'({ db, env, identity }) {
    const seated = await db
      .select({ id: members.companyId, role: members.role })
      .from(seats)
      .innerJoin(members, eq(members.id, seats.memberId))
      .where(eq(seats.deviceId, identity.device?.id ?? ''))
      .orderBy(seats.createdAt);
    const described = await Promise.all(
      seated.map(async (seat) => {
        const profile = await companyObject(env, seat.id).describe();
        // A create that stopped halfway has a seat but no company yet.
        return profile ? [{ ...seat, name: profile.name, createdAt: profile.createdAt }] : [];
      }),
    );
    return described.flat();
  },
} satisfies Partial<DirectoryHandlers>;

export function planeOwner({ device }: Identity, verb: string) {
  if (device?.ownsPlane) return device;
  throw new ApiError(
    'permission_denied',
    `Only a machine that connected with the setup token can ${verb} companies.`,
  );
}

async function found(context: DirectoryContext, company: NewCompany, changes?: Changes) {
  const device = planeOwner(context.identity, 'create');
  const memberId = await register(context, company.id, device);
  const caller = { companyId: company.id, memberId, deviceId: device.id, role: 'owner' as const };
  return JSON.parse(unwrap(await companyObject(context.env, company.id).found(caller, company, changes)));
}

/** Enters a company in the directory with its first owner. A repeat by that owner changes nothing. */
async function register(
  { db, now }: DirectoryContext,
  companyId: string,
  device: { id: string; name: string },
) {
  const [taken] = await db
    .select({ memberId: seats.memberId })
    .from(companies)
    .leftJoin(seats, and(eq(seats.companyId, companies.id), eq(seats.deviceId, device.id)))
    .where(eq(companies.id, companyId));
  if (taken?.memberId) return taken.memberId;
  if (taken) throw new ApiError('conflict', `The company id ${companyId} is taken.`);

  const memberId = newId();
  await db.batch([
    db.insert(companies).values({ id: companyId, createdAt: now }),
    db.insert(members).values({ id: memberId, companyId, name: device.name, role: 'owner', createdAt: now }),
    db.insert(seats).values({ deviceId: device.id, companyId, memberId, createdAt: now }),
  ]);
  return memberId;
}
