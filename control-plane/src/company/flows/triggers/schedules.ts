import { newId } from '@company-agents/shared/contract/common';
import type { ScheduleSettings } from '@company-agents/shared/contract/triggers';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { Recurrence } from '@company-agents/shared/workflows/cron';
import { asc, eq, isNotNull, lte } from 'drizzle-orm';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { iso } from '../../kernel/records.ts';
import { profileOf } from '../../store/profile.ts';
import { type TriggerRow, triggers } from '../../store/tables/triggers.ts';
import { queueIsFull, startRun } from '../workflows/start.ts';

/** A time that passed longer ago than this was missed, and not merely late. */
const ON_TIME_MS = 5 * 60_000;

/** Gives the first time after another at which a schedule is due, within its start and end. */
function timetable(ctx: Context, { cronExpression, timezone, startsAt, endsAt }: ScheduleSettings) {
  const recurrence = new Recurrence(cronExpression, timezone ?? profileOf(ctx).timezone);
  return (after: number): number | null => {
    const next = recurrence.next(startsAt ? Math.max(after, Date.parse(startsAt) - 1) : after);
    return next === null || (endsAt && next > Date.parse(endsAt)) ? null : next;
  };
}

const firingsLeft = ({ firedCount }: TriggerRow, { maxRuns }: ScheduleSettings) =>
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

export function fireSchedules(ctx: Context): void {
  const { db, now } = ctx;
  for (const row of db.select().from(triggers).where(lte(triggers.nextRunAt, now)).all()) {
    const { id: triggerId, ownerId, settings, nextRunAt } = row;
    if (settings.kind !== 'schedule' || nextRunAt === null) continue;
    if (now - nextRunAt > ON_TIME_MS) {
      audit(ctx, 'trigger.missed', triggerId, { since: iso(nextRunAt), catchUp: settings.catchUp });
    }
    let fired = 0;
    for (const firedAt of timesToFire(ctx, settings, nextRunAt).slice(0, firingsLeft(row, settings))) {
      if (queueIsFull(ctx, ownerId)) break;
      startRun(ctx, ownerId, { id: newId(), source: 'schedule', triggerId, firedAt });
      fired++;
    }
    reschedule(ctx, noteFirings(ctx, row, fired));
  }
  const waiting = db.select({ at: triggers.nextRunAt }).from(triggers).where(isNotNull(triggers.nextRunAt));
  const next = waiting.orderBy(asc(triggers.nextRunAt)).limit(1).get();
  if (next?.at) ctx.effects.wakeAt(next.at);
}

function timesToFire(ctx: Context, settings: ScheduleSettings, firstDue: number): number[] {
  const next = timetable(ctx, settings);
  const wanted = settings.catchUp === 'all' ? WORKFLOW_LIMITS.missedRuns : 1;
  // Looking back ever further finds the newest times without walking through a year of minutes.
  for (let span = ON_TIME_MS; ; span *= 2) {
    const from = Math.max(firstDue - 1, ctx.now - span);
    const times = [];
    for (let time = next(from); time !== null && time <= ctx.now; time = next(time)) times.push(time);
    if (settings.catchUp === 'skip' || times.length >= wanted || from < firstDue) return times.slice(-wanted);
  }
}
