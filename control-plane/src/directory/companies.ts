import { HEADERS } from '@company-agents/shared/api/headers';
import { maxBytesOf, parseBody, readBytes } from '@company-agents/shared/api/request';
import { routes } from '@company-agents/shared/api/routes';
import { id, newId } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { wireSchema } from '@company-agents/shared/sealing/mark';
import { and, eq, notExists } from 'drizzle-orm';
import type { Changes } from '../company/api/imports.ts';
import type { NewCompany } from '../company/api/profile.ts';
import type { Caller } from '../company/kernel/actors.ts';
import { type Reply, unwrap } from '../company/object/reply.ts';
import { callCompany, describeCompany, forward } from './company-client.ts';
import { type DirectoryContext, type DirectoryHandlers, type Identity, memberOf } from './context.ts';
import { forgetCompany } from './removal.ts';
import { companies, devices, members, seats } from './tables.ts';

export const companyHandlers = {
  'companies.create': (context, { body }) => found(context, body),

  async 'imports.found'(context) {
    const { env, request } = context;
    const named = request.headers.get(HEADERS.company);
    if (named) {
      const caller = await register(context, parse(id, named, `${HEADERS.company} header`));
      return JSON.parse(unwrap(await forward(env, request, { name: 'imports.found', caller, params: {} })));
    }
    // Release 0.1.0 names the company only in the body.
    const route = routes['imports.found'];
    const changes = parseBody(wireSchema(route.body), await readBytes(request, maxBytesOf(route)));
    return found(context, changes.company, changes);
  },

  /** The object goes first. Were the directory to forget it first, a failure would leave its data out of reach. */
  async 'companies.delete'(context) {
    const { db, env } = context;
    const { companyId } = memberOf(context.identity);
    await callCompany(env, companyId, (company) => company.erase());
    const seatless = notExists(db.select().from(seats).where(eq(seats.deviceId, devices.id)));
    await db.batch([
      ...forgetCompany(context, companyId),
      db.delete(devices).where(and(eq(devices.ownsPlane, false), seatless)),
    ]);
    return { ok: true };
  },

  async 'companies.list'({ db, env, identity }) {
    const seated = await db
      .select({ id: members.companyId, role: members.role })
      .from(seats)
      .innerJoin(members, eq(members.id, seats.memberId))
      .where(eq(seats.deviceId, identity.device?.id ?? ''))
      .orderBy(seats.createdAt);
    const described = await Promise.all(
      seated.map(async (seat) => {
        const profile = await describeCompany(env, seat.id);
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
  const caller = await register(context, company.id);
  const reply = await callCompany<Reply>(context.env, company.id, (object, attempt) =>
    object.found(caller, company, changes, attempt),
  );
  return JSON.parse(unwrap(reply));
}

/** Enters a company in the directory with its first owner. A repeat by that owner changes nothing. */
async function register({ db, now, identity }: DirectoryContext, companyId: string): Promise<Caller> {
  const device = planeOwner(identity, 'create');
  const owner = (memberId: string): Caller => ({ companyId, memberId, deviceId: device.id, role: 'owner' });
  const [taken] = await db
    .select({ memberId: seats.memberId })
    .from(companies)
    .leftJoin(seats, and(eq(seats.companyId, companies.id), eq(seats.deviceId, device.id)))
    .where(eq(companies.id, companyId));
  if (taken?.memberId) return owner(taken.memberId);
  if (taken) throw new ApiError('conflict', `The company id ${companyId} is taken.`);

  const memberId = newId();
  try {
    await db.batch([
      db.insert(companies).values({ id: companyId, createdAt: now }),
      db
        .insert(members)
        .values({ id: memberId, companyId, name: device.name, role: 'owner', createdAt: now }),
      db.insert(seats).values({ deviceId: device.id, companyId, memberId, createdAt: now }),
    ]);
  } catch (error) {
    // A batch that was applied and then repeated fails on its own rows.
    if (!(await db.$count(members, eq(members.id, memberId)))) throw error;
  }
  return owner(memberId);
}
