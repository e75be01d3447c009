import { type CompanySettings, DEFAULT_SETTINGS } from '@company-agents/shared/contract/companies';
import { ApiError } from '@company-agents/shared/errors';
import type { Context, Database, Effects } from '../kernel/context.ts';
import { iso } from '../kernel/records.ts';
import { preparedRows } from '../kernel/statements.ts';
import { profile } from './tables/org.ts';

export type Profile = Omit<typeof profile.$inferSelect, 'settings'> & { settings: CompanySettings };

/** Nearly every rule reads the profile, so it is read once per command. */
const byCommand = new WeakMap<Effects, Profile>();

const readProfile = preparedRows(profile, (db) => db.select().from(profile));

export function profileOf(ctx: Context): Profile {
  return byCommand.get(ctx.effects) ?? reloadProfile(ctx);
}

export function reloadProfile({ db, effects }: Context): Profile {
  const row = readProfile(db)[0];
  if (!row) throw new ApiError('not_found', 'This company was never finished. Create it again.');
  const loaded = { ...row, settings: { ...DEFAULT_SETTINGS, ...row.settings } };
  byCommand.set(effects, loaded);
  return loaded;
}

export const leaseTtlMs = (ctx: Context): number => Math.round(profileOf(ctx).settings.leaseTtlSec * 1000);

export function describeCompany(db: Database): { name: string; createdAt: string } | undefined {
  const row = db.select({ name: profile.name, createdAt: profile.createdAt }).from(profile).get();
  return row && { name: row.name, createdAt: iso(row.createdAt) };
}
