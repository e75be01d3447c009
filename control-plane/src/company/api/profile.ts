import type { newCompany } from '@company-agents/shared/contract/companies';
import { ApiError } from '@company-agents/shared/errors';
import { centsToMicros, microsToUsd, usdToMicros } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { setCap, turnWindows } from '../changes/caps.ts';
import { reschedule } from '../changes/schedules.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { fieldNames, iso } from '../kernel/records.ts';
import { insertRow } from '../kernel/statements.ts';
import { findCap } from '../store/caps.ts';
import { describeCompany, profileOf, reloadProfile } from '../store/profile.ts';
import { profile } from '../store/tables/org.ts';
import { triggers } from '../store/tables/triggers.ts';
import { touchWaitingTasks } from '../store/tasks.ts';
import type { Handlers } from './route-handlers.ts';

export type NewCompany = Wire<typeof newCompany>;

export const profileHandlers = {
  'companies.get': companyView,

  'companies.update'(ctx, { body }) {
    const fields = fieldNames(body);
    const stored = ctx.db.select({ settings: profile.settings }).from(profile).get();
    ctx.db
      .update(profile)
      .set({ ...body, settings: { ...stored?.settings, ...body.settings } })
      .run();
    audit(ctx, 'company.updated', reloadProfile(ctx).id, { fields });
    if (body.timezone) {
      turnWindows(ctx);
      for (const trigger of ctx.db.select().from(triggers).all()) reschedule(ctx, trigger);
    }
    if (body.settings || body.timezone) touchWaitingTasks(ctx);
    ctx.effects.needsDispatch = true;
    return companyView(ctx);
  },
} satisfies Partial<Handlers>;

export function foundCompany(ctx: Context, { budgetUsd, budgetMonthlyCents, ...company }: NewCompany) {
  if (describeCompany(ctx.db)) return companyView(ctx);
  if (budgetUsd !== undefined && budgetMonthlyCents !== undefined) {
    throw new ApiError('invalid_request', 'Give budgetUsd or budgetMonthlyCents, not both.');
  }
  insertRow(ctx.db, profile, { ...company, createdAt: ctx.now });
  audit(ctx, 'company.created', company.id);
  // As on an agent, 0 cents means no cap.
  const micros =
    budgetUsd === undefined ? centsToMicros(budgetMonthlyCents ?? 0) || null : usdToMicros(budgetUsd);
  if (micros !== null) setCap(ctx, { scope: 'company', scopeId: company.id, window: 'month' }, { micros });
  return companyView(ctx);
}

function companyView(ctx: Context) {
  const company = profileOf(ctx);
  const micros = findCap(ctx, company.id, 'month')?.capMicros ?? null;
  return {
    ...company,
    budgetUsd: micros === null ? null : microsToUsd(micros),
    createdAt: iso(company.createdAt),
  };
}
