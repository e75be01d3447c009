import { newId } from '@company-agents/shared/contract/common';
import type { ScheduleSettings } from '@company-agents/shared/contract/triggers';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { asc, isNotNull, lte } from 'drizzle-orm';
import { firingsLeft, noteFirings, reschedule, timetable } from '../../changes/schedules.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { iso } from '../../kernel/records.ts';
import { triggers } from '../../store/tables/triggers.ts';
import { queueIsFull, startWorkflowRun } from '../workflows/start.ts';

/** A scheduled time older than this counts as missed, not just late. */
const ON_TIME_MS = 5 * 60_000;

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
      startWorkflowRun(ctx, ownerId, { id: newId(), source: 'schedule', triggerId, firedAt });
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
  // Widening the search window finds the newest times without scanning a year of minutes.
  for (let span = ON_TIME_MS; ; span *= 2) {
    const from = Math.max(firstDue - 1, ctx.now - span);
    const times = [];
    for (let time = next(from); time !== null && time <= ctx.now; time = next(time)) times.push(time);
    if (settings.catchUp === 'skip' || times.length >= wanted || from < firstDue) return times.slice(-wanted);
  }
}
