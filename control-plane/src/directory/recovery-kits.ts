import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import { iso } from '../company/kernel/records.ts';
import type { DirectoryHandlers } from './context.ts';
import { memberOf } from './context.ts';
import { wrapsFor } from './keys.ts';
import { arrivalOf, passOf, seatDevice, welcome } from './passes.ts';
import { removeHolders } from './removal.ts';
import { changeRoster, checkEpoch, checkRoom, getMember, type Roster, readRoster } from './roster.ts';
import { keyWraps, recoveryKits } from './tables.ts';

export const recoveryKitHandlers = {
  async 'recoveryKits.store'(context, { body: { epoch, ...given } }) {
    const { companyId, memberId } = memberOf(context.identity);
    const kit = { ...given, companyId, memberId, createdAt: context.now };
    await changeRoster(context, companyId, (roster) => {
      if (roster.kits.some(({ id }) => id === kit.id)) return { statements: [] };
      checkEpoch(roster, epoch);
      checkRoom(roster);
      const change = { action: 'recovery_kit.created', subjectId: kit.id } as const;
      return { change, statements: [context.db.insert(recoveryKits).values(kit)] };
    });
    return kitView(kit);
  },

  async 'recoveryKits.list'(context) {
    const { companyId } = memberOf(context.identity);
    const { kits } = await readRoster(context, companyId);
    const wraps = await context.db
      .select({ holderId: keyWraps.holderId, epoch: keyWraps.epoch, wrap: keyWraps.wrap })
      .from(recoveryKits)
      .innerJoin(keyWraps, eq(keyWraps.holderId, recoveryKits.id))
      .where(eq(keyWraps.companyId, companyId))
      .orderBy(keyWraps.epoch);
    return kits.map((kit) => ({
      ...kitView(kit),
      wraps: wraps.filter(({ holderId }) => holderId === kit.id).map(({ epoch, wrap }) => ({ epoch, wrap })),
    }));
  },

  async 'recoveryKits.revoke'(context, { params: { kitId } }) {
    const caller = memberOf(context.identity);
    const { removedIds } = await changeRoster(context, caller.companyId, (roster) => {
      const kit = getKit(roster, kitId);
      const change = { action: 'recovery_kit.revoked', subjectId: kitId } as const;
      return { change, ...removeHolders(context, roster, (holder) => holder === kit) };
    });
    return { removedIds, rotation: null };
  },

  async 'recoveryKits.redeem'(context, { body: device }) {
    const pass = passOf(context.identity, 'recovery kit');
    const plan = await changeRoster(context, pass.companyId, async (roster) => {
      const member = getMember(roster, getKit(roster, pass.id).memberId);
      checkRoom(roster);
      const statements = await seatDevice(context, roster, device, member.id);
      return { member, statements, ...arrivalOf(pass, device.id, member) };
    });
    const wraps = await wrapsFor(context, pass.companyId, pass.id);
    return { ...(await welcome(context, pass, plan.member)), wraps };
  },
} satisfies Partial<DirectoryHandlers>;

function getKit(roster: Roster, id: string) {
  const kit = roster.kits.find((candidate) => candidate.id === id);
  if (!kit) throw new ApiError('not_found', `There is no recovery kit ${id}.`);
  return kit;
}

function kitView({ id, memberId, createdAt }: Roster['kits'][number]) {
  return { id, memberId, createdAt: iso(createdAt) };
}
