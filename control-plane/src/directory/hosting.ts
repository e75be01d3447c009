import { nextReset, STORAGE_BYTES } from '@company-agents/shared/quotas';
import { VERSION } from '@company-agents/shared/version';
import { and, eq, gt, lt } from 'drizzle-orm';
import { iso } from '../company/kernel/records.ts';
import { planOf } from '../company/object/plan.ts';
import { callCompany } from './company-client.ts';
import { type DirectoryContext, type DirectoryHandlers, memberOf } from './context.ts';
import { outageHours } from './tables.ts';

const HOUR_MS = 3_600_000;
/** GitHub can redeliver a webhook for three days. */
const REMEMBERED_MS = 72 * HOUR_MS;
/** A daily quota cannot stay spent for longer. */
const LONGEST_OUTAGE_MS = 24 * HOUR_MS;

export const hostingHandlers = {
  async 'hosting.get'({ db, env, identity, now }) {
    const { companyId } = memberOf(identity);
    const plan = planOf(env);
    const { objectVersion, storedBytes, today } = await callCompany(env, companyId, async (company) =>
      company.measure(),
    );
    const hours = await db
      .select()
      .from(outageHours)
      .where(and(eq(outageHours.companyId, companyId), gt(outageHours.startsAt, now - REMEMBERED_MS)))
      .orderBy(outageHours.startsAt);
    const redeliver: { from: string; to: string }[] = [];
    for (const { startsAt } of hours) {
      const from = redeliver.at(-1)?.to === iso(startsAt) ? redeliver.pop()?.from : undefined;
      redeliver.push({ from: from ?? iso(startsAt), to: iso(startsAt + HOUR_MS) });
    }
    const limits = { plan, storageLimitBytes: plan && STORAGE_BYTES[plan], resetsAt: iso(nextReset(now)) };
    return { version: VERSION, objectVersion, storedBytes, today, ...limits, redeliver };
  },

  /** With the quota of Worker requests spent, the Worker is not run at all, and only machines see it. */
  async 'hosting.noteOutage'(context, { body: { forMs, endedMsAgo } }) {
    const to = context.now - Math.min(endedMsAgo, REMEMBERED_MS + HOUR_MS);
    await noteOutage(
      context,
      memberOf(context.identity).companyId,
      to - Math.min(forMs, LONGEST_OUTAGE_MS),
      to,
    );
    return { ok: true };
  },
} satisfies Partial<DirectoryHandlers>;

/** Records each hour between two times. An hour is written once, however many deliveries it refused. */
export async function noteOutage(
  { db, now }: DirectoryContext,
  companyId: string,
  from = now,
  to = now,
): Promise<void> {
  const hours = [];
  for (let startsAt = from - (from % HOUR_MS); startsAt <= to; startsAt += HOUR_MS)
    hours.push({ companyId, startsAt });
  await db.batch([
    db.insert(outageHours).values(hours).onConflictDoNothing(),
    db
      .delete(outageHours)
      .where(and(eq(outageHours.companyId, companyId), lt(outageHours.startsAt, now - REMEMBERED_MS))),
  ]);
}
