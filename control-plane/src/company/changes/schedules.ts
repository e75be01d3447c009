import type { ScheduleSettings } from '@company-agents/shared/contract/triggers';
import { Recurrence } from '@company-agents/shared/workflows/cron';
import { eq } from 'drizzle-orm';
import type { Context } from '../kernel/context.ts';
import { profileOf } from '../store/profile.ts';
import type { TriggerRow } from '../store/tables/triggers.ts';
import { triggers } from '../store/tables/triggers.ts';

/** Gives the first time after another at which a schedule is due, within its start and end. */
export function timetable(ctx: Context, { cronExpression, timezone, startsAt, endsAt }: ScheduleSettings) {
  const recurrence = new Recurrence(cronExpression, timezone ?? profileOf(ctx).timezone);
  return (after: number): number | null => {
    const next = recurrence.next(startsAt ? Math.max(after, Date.parse(startsAt) - 1) : after);
    return next === null || (endsAt && next > Date.parse(endsAt)) ? null : next;
  };
}

export const firingsLeft = ({ firedCount }: TriggerRow, { maxRuns }: ScheduleSettings) =>
  Math.max(0, (maxRuns ?? Number.POSITIVE_INFINITY) - firedCount);

/** Works out when a schedule is next due, from now. */
export function reschedule(ctx: Context, row: TriggerRow): void {
  if (row.settings.kind !== 'schedule') return;
  // Made even when it is off, since that is what checks the expression.
  const next = timetable(ctx, row.settings);
  const nextRunAt = row.enabled && firingsLeft(row, row.settings) ? next(ctx.now) : null;
  ctx.db.update(triggers).set({ nextRunAt }).where(eq(triggers.id, row.id)).run();
  if (nextRunAt) ctx.effects.wakeAt(nextRunAt);
}

export function noteFirings({ db, now }: Context, row: TriggerRow, firings: number): TriggerRow {
  const columns = { firedCount: row.firedCount + firings, lastFiredAt: firings ? now : row.lastFiredAt };
  db.update(triggers).set(columns).where(eq(triggers.id, row.id)).run();
  return { ...row, ...columns };
}
