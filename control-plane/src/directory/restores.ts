import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import { alreadyHere } from '../company/flows/restore.ts';
import { unwrap } from '../company/object/reply.ts';
import { planeOwner } from './companies.ts';
import { companyObject } from './company-client.ts';
import type { DirectoryContext, DirectoryHandlers } from './context.ts';
import { companies, members, seats } from './tables.ts';

export const restoreHandlers = {
  async 'restores.upload'({ env, identity }, { body }) {
    planeOwner(identity, 'restore');
    const company = companyObject(env, body.companyId);
    if (await company.describe()) throw alreadyHere(body.companyId);
    await company.stage(body);
    return { ok: true };
  },

  async 'restores.commit'(context, { body: { epoch, ...manifest } }) {
    const { db, env, now } = context;
    const { companyId } = manifest;
    const deviceId = planeOwner(context.identity, 'restore').id;
    const memberId = manifest.members.find(({ current, role }) => current && role === 'owner')?.id;
    if (!memberId) throw new ApiError('invalid_request', 'The backup names no owner who made it.');
    const company = companyObject(env, companyId);
    if (await company.describe()) throw alreadyHere(companyId);

    // The directory is written first, as in a create. Rows left by a failed attempt are hidden, and replaced.
    await db.batch([
      ...forget(context, companyId),
      db.insert(companies).values({ id: companyId, epoch, createdAt: now }),
      ...manifest.members.map(({ id, name, role, createdAt }) =>
        db.insert(members).values({ id, companyId, name, role, createdAt: Date.parse(createdAt) }),
      ),
      db.insert(seats).values({ deviceId, companyId, memberId, createdAt: now }),
    ]);
    return JSON.parse(
      unwrap(await company.restore({ companyId, memberId, deviceId, role: 'owner' }, manifest)),
    );
  },
} satisfies Partial<DirectoryHandlers>;

function forget({ db }: DirectoryContext, companyId: string) {
  return [
    db.delete(seats).where(eq(seats.companyId, companyId)),
    db.delete(members).where(eq(members.companyId, companyId)),
    db.delete(companies).where(eq(companies.id, companyId)),
  ] as const;
}
