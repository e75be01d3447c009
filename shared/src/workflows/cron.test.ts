import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Recurrence } from './cron.ts';

function firings(expression, zone, from, count) {
  const recurrence = new Recurrence(expression, zone);
  let time = Date.parse(from);
  return Array.from({ length: count }, () => {
    time = recurrence.next(time);
    return new Date(time).toISOString().slice(0, 16);
  });
}

// Each expected time is in UTC, worked out from the zone's published rules.
test.each([
  ['midnight', '0 0 * * *', 'Asia/Tokyo', '2026-12-31T14:59Z', ['2026-12-31T15:00', '2027-01-01T15:00']],
  [
    'midnight, at a quarter-hour offset',
    '0 0 * * *',
    'Asia/Kathmandu',
    '2026-06-01T00:00Z',
    ['2026-06-01T18:15'],
  ],
  [
    'a weekday that UTC has not reached',
    '0 9 * * 1',
    'Pacific/Auckland',
    '2026-06-01T00:00Z',
    ['2026-06-07T21:00'],
  ],
  [
    'the 31st',
    '0 23 31 * *',
    'America/Chicago',
    '2026-02-01T06:00Z',
    ['2026-04-01T04:00', '2026-06-01T04:00'],
  ],
  [
    'the last day',
    '0 12 L * *',
    'Europe/Berlin',
    '2028-02-01T00:00Z',
    ['2028-02-29T11:00', '2028-03-31T10:00'],
  ],
  [
    'the first of the month',
    '@monthly',
    'Australia/Sydney',
    '2026-03-15T00:00Z',
    ['2026-03-31T13:00', '2026-04-30T14:00'],
  ],
  ['a leap day', '0 0 29 2 *', 'UTC', '2026-01-01T00:00Z', ['2028-02-29T00:00', '2032-02-29T00:00']],
  [
    '9:00 across a change',
    '0 9 * * *',
    'America/Chicago',
    '2026-03-07T00:00Z',
    ['2026-03-07T15:00', '2026-03-08T14:00'],
  ],

  ['a gap', '30 2 * * *', 'America/New_York', '2026-03-07T08:00Z', ['2026-03-08T07:00', '2026-03-09T06:30']],
  ['a gap', '30 2 * * *', 'Europe/Berlin', '2026-03-28T02:00Z', ['2026-03-29T01:00', '2026-03-30T00:30']],
  ['a gap', '30 2 * * *', 'Australia/Sydney', '2026-10-03T00:00Z', ['2026-10-03T16:00', '2026-10-04T15:30']],
  [
    'a half-hour gap',
    '15 2 * * *',
    'Australia/Lord_Howe',
    '2026-10-03T00:00Z',
    ['2026-10-03T15:30', '2026-10-04T15:15'],
  ],
  [
    'a midnight that is skipped',
    '0 0 * * *',
    'America/Santiago',
    '2026-09-05T12:00Z',
    ['2026-09-06T04:00', '2026-09-07T03:00'],
  ],
  [
    'several times in one gap',
    '0,30 2,3 * * *',
    'America/New_York',
    '2026-03-08T00:00Z',
    ['2026-03-08T07:00', '2026-03-08T07:30', '2026-03-09T06:00'],
  ],
  [
    'hourly through a gap',
    '30 * * * *',
    'America/New_York',
    '2026-03-08T06:00Z',
    ['2026-03-08T06:30', '2026-03-08T07:30'],
  ],

  [
    'a repeat',
    '30 1 * * *',
    'America/New_York',
    '2026-11-01T00:00Z',
    ['2026-11-01T05:30', '2026-11-02T06:30'],
  ],
  ['a repeat', '30 2 * * *', 'Europe/Berlin', '2026-10-24T12:00Z', ['2026-10-25T00:30', '2026-10-26T01:30']],
  [
    'a repeat',
    '30 2 * * *',
    'Australia/Sydney',
    '2026-04-04T00:00Z',
    ['2026-04-04T15:30', '2026-04-05T16:30'],
  ],
  [
    'a half-hour repeat',
    '45 1 * * *',
    'Australia/Lord_Howe',
    '2026-04-04T00:00Z',
    ['2026-04-04T14:45', '2026-04-05T15:15'],
  ],
  [
    'a repeat before midnight',
    '30 23 * * *',
    'America/Santiago',
    '2026-04-04T12:00Z',
    ['2026-04-05T02:30', '2026-04-06T03:30'],
  ],
  [
    'a start within the second pass',
    '30 1 * * *',
    'America/New_York',
    '2026-11-01T06:10Z',
    ['2026-11-02T06:30'],
  ],
  [
    'hourly through a repeat',
    '30 * * * *',
    'America/New_York',
    '2026-11-01T05:00Z',
    ['2026-11-01T05:30', '2026-11-01T06:30', '2026-11-01T07:30'],
  ],
])('%s: "%s" in %s', (_, expression, zone, from, expected) => {
  expect(firings(expression, zone, from, expected.length)).toEqual(expected);
});

const CHANGES = [
  ['America/New_York', '2026-03-08T07:00Z'],
  ['America/New_York', '2026-11-01T06:00Z'],
  ['Europe/London', '2026-03-29T01:00Z'],
  ['Europe/London', '2026-10-25T01:00Z'],
  ['Australia/Lord_Howe', '2026-04-04T15:00Z'],
  ['Australia/Lord_Howe', '2026-10-03T15:30Z'],
];

test.each(CHANGES)(
  'around the change in %s at %s, no day is lost or doubled and a pace is kept',
  async (zone, at) => {
    const before = (hours) => new Date(Date.parse(at) - hours * 3_600_000).toISOString();
    const paced = firings('*/15 * * * *', zone, before(3), 24).map((time) => Date.parse(`${time}Z`));
    expect(new Set(paced.slice(1).map((time, index) => time - paced[index]))).toEqual(new Set([900_000]));

    const dayOf = (time) =>
      Date.parse(new Date(`${time}Z`).toLocaleDateString('sv', { timeZone: zone })) / 86_400_000;
    const daily = fc.property(fc.nat(59), fc.nat(3), (minute, hour) => {
      const days = firings(`${minute} ${hour} * * *`, zone, before(60), 5).map(dayOf);
      expect(days.map((day) => day - days[0])).toEqual([0, 1, 2, 3, 4]);
    });
    await fc.assert(daily, { seed: 6, numRuns: 30 });
  },
);

test.each([
  ['0 0 30 2 *', 'never comes'],
  ['0 0 31 4,6 *', 'never comes'],
  ['61 * * * *', 'not valid'],
  ['* * * * * *', 'five fields'],
  ['every monday', 'five fields'],
  ['9:30 * * * *', 'time of day'],
])('"%s" is refused', (expression, why) => {
  expect(() => new Recurrence(expression, 'UTC')).toThrow(why);
});
