import { newId } from '@company-agents/shared/contract/common';
import type { Invite } from '@company-agents/shared/contract/invites';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { and, desc, eq } from 'drizzle-orm';
import { iso } from '../company/kernel/records.ts';
import type { DirectoryContext, DirectoryHandlers } from './context.ts';
import { memberOf } from './context.ts';
import { arrivalOf, passOf, seatDevice, welcome } from './passes.ts';
import { changeRoster, checkEpoch, checkRoom, getMember } from './roster.ts';
import { invites, members } from './tables.ts';

type InviteRow = typeof invites.$inferSelect;

const REFUSALS = {
  open: 'This invite holds no key.',
  used: 'This invite has already been used.',
  expired: 'This invite has expired.',
  revoked: 'This invite was revoked, by an owner or by a rotation of the company key.',
};

export const inviteHandlers = {
  async 'invites.store'(context, { body }) {
    const { db, now } = context;
    const caller = memberOf(context.identity);
    const { id, tokenHash, sealedKeys, name = null, memberId = null } = body;
    if (memberId && (body.role || name)) {
      throw new ApiError('invalid_request', "A member's further device takes no role or name of its own.");
    }
    const { invite } = await changeRoster(context, caller.companyId, async (roster) => {
      const [stored] = await db.select().from(invites).where(eq(invites.id, id));
      if (stored?.tokenHash === tokenHash) return { invite: stored, statements: [] };
      if (stored) throw new ApiError('conflict', `The invite id ${id} is taken.`);
      checkEpoch(roster, body.epoch);
      checkRoom(roster);
      const invite: InviteRow = {
        ...{ id, companyId: roster.id, tokenHash, sealedKeys, name, memberId },
        role: memberId ? getMember(roster, memberId).role : (body.role ?? 'operator'),
        deviceId: null,
        revokedAt: null,
        expiresAt: now + body.expiresInSec * 1000,
        createdAt: now,
      };
      const change = { action: 'invite.created', subjectId: id, details: { role: invite.role } } as const;
      return { invite, change, statements: [db.insert(invites).values(invite)] };
    });
    return inviteView(invite, now);
  },

  async 'invites.list'({ db, now, identity }) {
    const rows = await db
      .select()
      .from(invites)
      .where(eq(invites.companyId, memberOf(identity).companyId))
      .orderBy(desc(invites.createdAt))
      .limit(LIMITS.pageSize);
    return rows.map((invite) => inviteView(invite, now));
  },

  async 'invites.revoke'(context, { params: { inviteId } }) {
    const { db, now } = context;
    const caller = memberOf(context.identity);
    const revoked = { revokedAt: now, sealedKeys: null };
    const { invite } = await changeRoster(context, caller.companyId, async (roster) => {
      const invite = await getInvite(context, roster.id, inviteId);
      if (invite.deviceId) {
        throw new ApiError('conflict', `${REFUSALS.used} Remove its device, ${invite.deviceId}, instead.`);
      }
      const update = db.update(invites).set(revoked).where(eq(invites.id, inviteId));
      const change = { action: 'invite.revoked', subjectId: inviteId } as const;
      return { invite, change, statements: invite.revokedAt ? [] : [update] };
    });
    return inviteView({ ...invite, ...revoked }, now);
  },

  async 'invites.redeem'(context, { body: device }) {
    const { db, now } = context;
    const pass = passOf(context.identity, 'invite');
    const plan = await changeRoster(context, pass.companyId, async (roster) => {
      const invite = await getInvite(context, roster.id, pass.id);
      const { sealedKeys, role } = invite;
      const status = statusOf(invite, now);
      const repeat = roster.devices.find(({ id }) => id === device.id && id === invite.deviceId);
      if (!sealedKeys || (status !== 'open' && !repeat)) {
        throw new ApiError('unauthorized', `${REFUSALS[status]} Ask an owner for a new one.`);
      }
      const knownId = repeat?.memberId ?? invite.memberId;
      const name = invite.name ?? device.memberName ?? device.name;
      const member = knownId
        ? getMember(roster, knownId)
        : { id: newId(), companyId: roster.id, name, role, createdAt: now };
      const seating = await seatDevice(context, roster, device, member.id);
      const statements = [
        ...(knownId ? [] : [db.insert(members).values(member)]),
        ...seating,
        db.update(invites).set({ deviceId: device.id }).where(eq(invites.id, invite.id)),
      ];
      return {
        member,
        sealedKeys,
        ...arrivalOf(pass, device.id, member),
        statements: repeat ? [] : statements,
      };
    });
    return { ...(await welcome(context, pass, plan.member)), sealedKeys: plan.sealedKeys };
  },
} satisfies Partial<DirectoryHandlers>;

async function getInvite({ db }: DirectoryContext, companyId: string, id: string): Promise<InviteRow> {
  const [invite] = await db
    .select()
    .from(invites)
    .where(and(eq(invites.companyId, companyId), eq(invites.id, id)));
  if (!invite) throw new ApiError('not_found', `There is no invite ${id}.`);
  return invite;
}

function statusOf({ deviceId, revokedAt, expiresAt }: InviteRow, now: number): Invite['status'] {
  if (deviceId) return 'used';
  if (revokedAt && revokedAt < expiresAt) return 'revoked';
  return expiresAt <= now ? 'expired' : 'open';
}

function inviteView(invite: InviteRow, now: number): Invite {
  const { id, role, name, memberId, deviceId, expiresAt, createdAt } = invite;
  const status = statusOf(invite, now);
  return { id, role, name, memberId, status, deviceId, expiresAt: iso(expiresAt), createdAt: iso(createdAt) };
}
