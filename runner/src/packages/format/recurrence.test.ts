import { Recurrence } from '@company-agents/shared/workflows/cron';
import { expect, test } from 'vitest';
import { triggerFor } from './recurrence.ts';

// A Saturday in March.
const anchored = (recurrence) =>
  triggerFor({ timezone: 'America/Chicago', startsAt: '2026-03-14T09:15:00-05:00', recurrence });

test.each([
  [{ frequency: 'hourly' }, '15 * * * *'],
  [{ frequency: 'hourly', interval: 6 }, '15 3,9,15,21 * * *'],
  [{ frequency: 'daily', time: { hour: 17 } }, '0 17 * * *'],
  [{ frequency: 'daily', interval: 7 }, '15 9 * * 6'],
  [{ frequency: 'weekly', weekdays: ['Monday', 'friday'] }, '15 9 * * 1,5'],
  [{ frequency: 'monthly', monthDays: [1, -1] }, '15 9 1,L * *'],
  [{ frequency: 'monthly', interval: 3 }, '15 9 14 3,6,9,12 *'],
  [{ frequency: 'yearly' }, '15 9 14 3 *'],
  [{ frequency: 'yearly', months: [1], monthDays: [1] }, '15 9 1 1 *'],
])('%j is "%s"', (recurrence, cronExpression) => {
  expect(anchored(recurrence)).toMatchObject({
    trigger: { cronExpression, timezone: 'America/Chicago' },
    caveat: '',
  });
});

test.each([
  [2, '2026-04-10T14:15:00.000Z'],
  [-1, '2026-04-24T14:15:00.000Z'],
])('Friday number %i of April fires at %s', (ordinal, time) => {
  const { trigger } = anchored({ frequency: 'monthly', ordinalWeekdays: [{ weekday: 'friday', ordinal }] });
  expect(new Recurrence(trigger.cronExpression, trigger.timezone).next(Date.parse('2026-04-01'))).toBe(
    Date.parse(time),
  );
});

test.each([
  { frequency: 'hourly', interval: 5 },
  { frequency: 'daily', interval: 2 },
  { frequency: 'weekly', interval: 2 },
  { frequency: 'monthly', interval: 5 },
  { frequency: 'monthly', monthDays: [13], weekdays: ['friday'] },
  { frequency: 'daily', bySetPos: 1 },
  'FREQ=DAILY',
])('%j gets no schedule rather than another one', (recurrence) => {
  expect(anchored(recurrence)).toEqual({ problem: expect.any(String) });
});

test('bounds are kept, and what had to be assumed is said', () => {
  const until = '2026-12-31T23:59:59-06:00';
  expect(anchored({ frequency: 'daily', until, count: 10 }).trigger).toMatchObject({
    endsAt: until,
    maxRuns: 10,
  });
  expect(triggerFor({ recurrence: { frequency: 'daily' } }).caveat).toMatch(/UTC.*midnight/);
  expect(triggerFor({ recurrence: { frequency: 'weekly' } }).problem).toMatch(/startsAt/);
});
