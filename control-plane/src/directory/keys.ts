import { ApiError } from '@company-agents/shared/errors';
import { and, eq, gt } from 'drizzle-orm';
import { iso } from '../company/kernel/records.ts';
import type { DirectoryContext, DirectoryHandlers } from './context.ts';
import { memberOf } from './context.ts';
import { voidInvites } from './removal.ts';
import { changeRoster, getMember, type Roster, readRoster } from './roster.ts';
import { companies, invites, keyWraps, recoveryKits, seats } from './tables.ts';

export const keyHandlers = {
  async 'keys.get'(context, { query: { after } }) {
    const { companyId, deviceId, role } = memberOf(context.identity);
    const roster = await readRoster(context, companyId);
    return {
      epoch: roster.epoch,
      revision: roster.revision,
      rotationDue: roster.rotationDue && role === 'owner',
      holders: holdersOf(roster),
      wraps: after < roster.epoch ? await wrapsFor(context, companyId, deviceId, after) : [],
    };
  },

  async 'keys.certify'(context, { body: { epoch, certificate } }) {
    const { db } = context;
    const { companyId, deviceId } = memberOf(context.identity);
    await changeRoster(context, companyId, (roster) => {
      // Allowed only once: a member who could keep bumping the revision could block their own removal.
      if (roster.devices.find(({ id }) => id === deviceId)?.certificate) return { statements: [] };
      if (epoch !== roster.epoch) {
        throw new ApiError(
          'conflict',
          'The company key was rotated before this machine had joined. Ask an owner to remove it, and invite it again.',
        );
      }
      const spentInvite = and(eq(invites.companyId, companyId), eq(invites.deviceId, deviceId));
      return {
        statements: [
          db.update(seats).set({ certificate }).where(seatOf(companyId, deviceId)),
          // Erase the stored keys now that the device has them, so that a code leaked later is useless.
          db.update(invites).set({ sealedKeys: null }).where(spentInvite),
        ],
      };
    });
    return { ok: true };
  },

  async 'keys.publish'(context, { body: { epoch, revision, holders } }) {
    const { db } = context;
    const { companyId } = memberOf(context.identity);
    await changeRoster(context, companyId, (roster) => {
      if (revision !== roster.revision || epoch !== roster.epoch + 1) {
        throw new ApiError('conflict', "The company's devices or key changed meanwhile.");
      }
      const kinds = new Map(holdersOf(roster).map(({ id, kind }) => [id, kind]));
      const handovers = holders.flatMap(({ id, certificate, wrap }) => {
        const kind = kinds.get(id);
        if (!kinds.delete(id))
          throw new ApiError('invalid_request', `${id} is no holder, or is named twice.`);
        return [
          db.insert(keyWraps).values({ companyId, holderId: id, epoch, wrap }),
          kind === 'device'
            ? db.update(seats).set({ certificate }).where(seatOf(companyId, id))
            : db.update(recoveryKits).set({ certificate }).where(eq(recoveryKits.id, id)),
        ];
      });
      const turn = db.update(companies).set({ epoch, rotationDue: false }).where(eq(companies.id, companyId));
      const lapse = db.update(seats).set({ certificate: null }).where(eq(seats.companyId, companyId));
      const details = { epoch, recipients: holders.length };
      return {
        change: { action: 'key.rotated', subjectId: companyId, details },
        statements: [turn, lapse, ...handovers, voidInvites(context, roster)],
      };
    });
    return { ok: true };
  },
} satisfies Partial<DirectoryHandlers>;

export function wrapsFor({ db }: DirectoryContext, companyId: string, holderId: string, after = 0) {
  return db
    .select({ epoch: keyWraps.epoch, wrap: keyWraps.wrap })
    .from(keyWraps)
    .where(and(eq(keyWraps.companyId, companyId), eq(keyWraps.holderId, holderId), gt(keyWraps.epoch, after)))
    .orderBy(keyWraps.epoch);
}

function holdersOf(roster: Roster) {
  return [
    ...roster.devices.map(({ id, name, certificate }) => ({
      id,
      kind: 'device' as const,
      name,
      certificate,
    })),
    ...roster.kits.map(({ id, memberId, certificate, createdAt }) => ({
      id,
      kind: 'recovery_kit' as const,
      name: `${getMember(roster, memberId).name.slice(0, 80)}'s kit of ${iso(createdAt).slice(0, 10)}`,
      certificate,
    })),
  ];
}

function seatOf(companyId: string, deviceId: string) {
  return and(eq(seats.companyId, companyId), eq(seats.deviceId, deviceId));
}
