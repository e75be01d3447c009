import { ApiError } from '@company-agents/shared/errors';
import { and, eq } from 'drizzle-orm';
import { iso } from '../company/kernel/records.ts';
import type { DirectoryHandlers } from './context.ts';
import { memberOf } from './context.ts';
import { dropKits, removeHolders, voidInvites } from './removal.ts';
import { changeRoster, getMember, memberView, type Roster, readRoster } from './roster.ts';
import { members } from './tables.ts';

export const memberHandlers = {
  async 'members.list'(context) {
    const { companyId, memberId } = memberOf(context.identity);
    return (await readRoster(context, companyId)).members.map((member) => memberView(member, memberId));
  },

  async 'members.update'(context, { params: { memberId }, body }) {
    const caller = memberOf(context.identity);
    const { member } = await changeRoster(context, caller.companyId, (roster) => {
      const before = getMember(roster, memberId);
      const { name = before.name, role = before.role } = body;
      const update = context.db.update(members).set({ name, role }).where(eq(members.id, memberId));
      const member = { ...before, name, role };
      const change = { action: 'member.updated', subjectId: memberId, details: { role } } as const;
      if (before.role !== 'owner' || role === 'owner') return { member, change, statements: [update] };
      keepAnOwner(roster, (device) => device.memberId === memberId);
      // Either could be used to regain the role that was just removed.
      const kits = roster.kits.filter((kit) => kit.memberId === memberId);
      return {
        member,
        change,
        statements: [update, ...dropKits(context, roster, kits), voidInvites(context, roster)],
      };
    });
    return memberView(member, caller.memberId);
  },

  async 'members.remove'(context, { params: { memberId } }) {
    const caller = memberOf(context.identity);
    const { removedIds } = await changeRoster(context, caller.companyId, (roster) => {
      const theirs = (holder: { memberId: string }) => holder.memberId === getMember(roster, memberId).id;
      keepAnOwner(roster, theirs);
      const { statements, removedIds } = removeHolders(context, roster, theirs);
      const member = and(eq(members.companyId, roster.id), eq(members.id, memberId));
      return {
        removedIds,
        change: { action: 'member.removed', subjectId: memberId, details: { keyHolders: removedIds.length } },
        statements: [...statements, context.db.delete(members).where(member)],
      };
    });
    return { removedIds, rotation: null };
  },

  async 'devices.list'(context) {
    const { companyId, deviceId } = memberOf(context.identity);
    return (await readRoster(context, companyId)).devices.map(({ id, name, memberId, createdAt }) => ({
      id,
      name,
      memberId,
      current: id === deviceId,
      createdAt: iso(createdAt),
    }));
  },

  async 'devices.remove'(context, { params: { deviceId } }) {
    const caller = memberOf(context.identity);
    const named = ({ id }: { id: string }) => id === deviceId;
    const { removedIds } = await changeRoster(context, caller.companyId, (roster) => {
      if (!roster.devices.some(named)) throw new ApiError('not_found', `There is no device ${deviceId}.`);
      keepAnOwner(roster, named);
      const change = { action: 'device.removed', subjectId: deviceId } as const;
      return { change, ...removeHolders(context, roster, named) };
    });
    return { removedIds, rotation: null };
  },
} satisfies Partial<DirectoryHandlers>;

function keepAnOwner(roster: Roster, leaves: (device: Roster['devices'][number]) => boolean): void {
  const staying = roster.devices.filter((device) => !leaves(device));
  if (staying.some(({ memberId }) => getMember(roster, memberId).role === 'owner')) return;
  throw new ApiError(
    'conflict',
    'That would leave the company with no owner who has a device. Make another member an owner first.',
  );
}
