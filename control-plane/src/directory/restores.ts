import { ApiError } from '@company-agents/shared/errors';
import { alreadyHere } from '../company/flows/restore.ts';
import { type Reply, unwrap } from '../company/object/reply.ts';
import { planeOwner } from './companies.ts';
import { callCompany, describeCompany } from './company-client.ts';
import type { DirectoryHandlers } from './context.ts';
import { forgetCompany } from './removal.ts';
import { companies, members, seats } from './tables.ts';

export const restoreHandlers = {
  async 'restores.upload'({ env, identity }, { body }) {
    planeOwner(identity, 'restore');
    if (await describeCompany(env, body.companyId)) throw alreadyHere(body.companyId);
    await callCompany(env, body.companyId, (company) => company.stage(body));
    return { ok: true };
  },

  async 'restores.commit'(context, { body: { epoch, ...manifest } }) {
    const { db, env, now } = context;
    const { companyId } = manifest;
    const deviceId = planeOwner(context.identity, 'restore').id;
    const memberId = manifest.members.find(({ current, role }) => current && role === 'owner')?.id;
    if (!memberId) throw new ApiError('invalid_request', 'The backup names no owner who made it.');
    if (await describeCompany(env, companyId)) throw alreadyHere(companyId);

    // The directory is written first, as in a create. Rows left by a failed attempt are hidden, and replaced.
    await db.batch([
      ...forgetCompany(context, companyId),
      db.insert(companies).values({ id: companyId, epoch, createdAt: now }),
      ...manifest.members.map(({ id, name, role, createdAt }) =>
        db.insert(members).values({ id, companyId, name, role, createdAt: Date.parse(createdAt) }),
      ),
      db.insert(seats).values({ deviceId, companyId, memberId, createdAt: now }),
    ]);
    const caller = { companyId, memberId, deviceId, role: 'owner' as const };
    const reply = await callCompany<Reply>(env, companyId, (company, attempt) =>
      company.restore(caller, manifest, attempt),
    );
    return JSON.parse(unwrap(reply));
  },
} satisfies Partial<DirectoryHandlers>;
