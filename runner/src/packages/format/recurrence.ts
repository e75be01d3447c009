import { timezone } from '@company-agents/shared/contract/companies';
import { readBySchema } from '@company-agents/shared/input/read';
import { describeIssues, describeProblems } from '@company-agents/shared/parse';
import { z } from 'zod';
import type { Dict } from './yaml.ts';

const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

const weekday = z
  .string()
  .transform((name) => WEEKDAYS.indexOf(name.slice(0, 3).toLowerCase()))
  .refine((day) => day >= 0, 'is not a day of the week');
const instant = z.iso.datetime({ offset: true, error: 'must be a date and time with its offset' });
const list = <Item extends z.ZodType>(item: Item) => z.array(item).default([]);

const legacySchedule = z.object({
  timezone: timezone.optional(),
  startsAt: instant.optional(),
  recurrence: z.strictObject({
    frequency: z.enum(['hourly', 'daily', 'weekly', 'monthly', 'yearly']),
    interval: z.int().min(1).default(1),
    weekdays: list(weekday),
    monthDays: list(z.int().min(-1).max(31).refine(Boolean)),
    ordinalWeekdays: list(z.object({ weekday, ordinal: z.int().min(-1).max(5).refine(Boolean) })),
    months: list(z.int().min(1).max(12)),
    time: z
      .object({ hour: z.int().min(0).max(23), minute: z.int().min(0).max(59) })
      .partial()
      .default({}),
    until: instant.optional(),
    count: z.int().min(1).optional(),
  }),
});
type Rule = z.output<typeof legacySchedule>['recurrence'];
type Start = Partial<Record<'minute' | 'hour' | 'day' | 'month' | 'weekday', number>>;

/** The trigger that fires exactly when a legacy `schedule` says, or why there can be none. */
export function triggerFor(schedule: unknown): { trigger: Dict; caveat?: string } | { problem: string } {
  const { value, unknownKeys, badValues } = readBySchema(legacySchedule, schedule, { zone: 'UTC' });
  if (unknownKeys.length + badValues.length)
    return { problem: describeProblems([...unknownKeys, ...badValues]) };
  const parsed = legacySchedule.safeParse(value);
  if (!parsed.success) return { problem: describeIssues(parsed.error) };
  const { timezone = 'UTC', startsAt, recurrence: rule } = parsed.data;
  const start = startsAt ? wallClock(startsAt, timezone) : {};
  const fields = cronFields(rule, start);
  if (typeof fields === 'string') return { problem: fields };
  const cronExpression = fields.map((values) => values.join(',') || '*').join(' ');
  const caveat = [
    !parsed.data.timezone && 'it names no time zone, so UTC is used',
    rule.frequency !== 'hourly' &&
      (rule.time.hour ?? start.hour) === undefined &&
      'it names no time, so midnight is used',
    rule.count && `its ${rule.count} runs are counted from when it is turned on`,
  ].filter(Boolean);
  return {
    trigger: {
      kind: 'schedule',
      cronExpression,
      timezone,
      startsAt,
      endsAt: rule.until,
      maxRuns: rule.count,
    },
    caveat: caveat.join('; '),
  };
}

/** Minutes, hours, days of the month, months and days of the week. An empty one means every. */
function cronFields(rule: Rule, start: Start): (number | string)[][] | string {
  const { frequency, interval, weekdays, monthDays, ordinalWeekdays, time } = rule;
  const everySeventhDay = frequency === 'daily' && interval === 7 && !weekdays.length;
  const cycle = { hourly: 24, daily: 1, weekly: 1, monthly: 12, yearly: 1 }[frequency];
  if (cycle % interval && !everySeventhDay)
    return `cron cannot repeat ${frequency} with an interval of ${interval}`;
  if (weekdays.length && ordinalWeekdays.length) return 'it has both weekdays and ordinalWeekdays';
  if (ordinalWeekdays.length && frequency === 'yearly' && !rule.months.length)
    return 'cron cannot count weekdays through a year';

  const days: (number | string)[] = monthDays.map((day) => (day === -1 ? 'L' : day));
  const daysOfWeek = [
    ...weekdays,
    ...ordinalWeekdays.map(({ weekday, ordinal }) =>
      ordinal === -1 ? `${weekday}L` : `${weekday}#${ordinal}`,
    ),
  ];
  const namesDay = days.length > 0 || daysOfWeek.length > 0;
  if ((frequency === 'weekly' || everySeventhDay) && !daysOfWeek.length)
    daysOfWeek.push(start.weekday ?? Number.NaN);
  if ((frequency === 'monthly' || frequency === 'yearly') && !namesDay) days.push(start.day ?? Number.NaN);
  if (days.length && daysOfWeek.length)
    return 'cron would fire on either the day of the month or the weekday, not on both';

  let months = rule.months;
  if (frequency === 'yearly' && !months.length && !namesDay) months = [start.month ?? Number.NaN];
  if (frequency === 'monthly' && interval > 1) {
    if (start.month === undefined) return 'it needs startsAt to say which months';
    const reached = steps(start.month - 1, interval, 12).map((month) => month + 1);
    months = reached.filter((month) => !rule.months.length || rule.months.includes(month));
    if (!months.length) return 'it never reaches the months that it names';
  }

  const hour = start.hour ?? time.hour ?? 0;
  const hours = frequency !== 'hourly' ? [time.hour ?? hour] : interval > 1 ? steps(hour, interval, 24) : [];
  const minute = time.minute ?? (time.hour === undefined ? start.minute : 0) ?? 0;
  const fields = [[minute], hours, days, months, daysOfWeek];
  return fields.flat().some(Number.isNaN) ? 'it needs startsAt to say which day' : fields;
}

const steps = (from: number, interval: number, cycle: number): number[] =>
  Array.from({ length: cycle / interval }, (_, n) => (from % interval) + n * interval);

function wallClock(time: string, timeZone: string): Start {
  const numeric = { minute: 'numeric', hour: 'numeric', day: 'numeric', month: 'numeric' } as const;
  const format = new Intl.DateTimeFormat('en-US', {
    timeZone,
    hourCycle: 'h23',
    weekday: 'short',
    ...numeric,
  });
  return Object.fromEntries(
    format
      .formatToParts(new Date(time))
      .map(({ type, value }) => [
        type,
        type === 'weekday' ? WEEKDAYS.indexOf(value.toLowerCase()) : Number(value),
      ]),
  );
}
