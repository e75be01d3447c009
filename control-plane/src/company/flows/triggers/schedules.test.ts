import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { apply, runsOf } from '../../../../../test/support/company-workflows.ts';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const schedule = (cronExpression, more = {}) => ({
  triggers: [{ kind: 'schedule', cronExpression, ...more }],
});
const firedAt = async (company) => (await runsOf(company)).map((run) => run.firedAt.slice(5, 16));

test.each([
  ['America/New_York', '30 2 * * *', '2026-03-07T00:00Z', ['03-07T07:30', '03-08T07:00', '03-09T06:30']],
  ['America/New_York', '30 1 * * *', '2026-10-31T00:00Z', ['10-31T05:30', '11-01T05:30', '11-02T06:30']],
  ['Europe/Berlin', '0 0 * * *', '2026-03-29T12:00Z', ['03-29T22:00', '03-30T22:00', '03-31T22:00']],
])("the alarm fires once a day in the company's zone, %s: %s", (timezone, cron, from, expected) =>
  withCompany({ timezone, now: Date.parse(from) }, async (company) => {
    await apply(company, schedule(cron));
    company.advance(3 * DAY);
    expect(await firedAt(company)).toEqual(expected);
  }),
);

test.each([
  ['latest', 1, ['03-13T12:00']],
  ['all', 25, ['03-13T12:00']],
  ['skip', 0, []],
])('after three days off, catchUp: %s makes %i run(s), and the schedule goes on', (catchUp, count, newest) =>
  withCompany({}, async (company) => {
    await apply(company, schedule('0 * * * *', { catchUp }));
    company.now += 3 * DAY + HOUR / 2;
    company.advance(0);
    const caughtUp = await firedAt(company);
    expect([caughtUp.length, caughtUp.slice(-1)]).toEqual([count, newest]);
    company.advance(HOUR);
    expect((await firedAt(company)).slice(count)).toEqual(['03-13T13:00']);
  }),
);

test('a start, an end and a count each bound a routine, which then sets no alarm', () =>
  withCompany({}, async (company) => {
    const create = (slug, bounds) =>
      company.call('routines.create', {
        body: { title: 'Tidy', slug, concurrency: 'queue', ...schedule('0 9 * * *', bounds) },
      });
    await create('counted', { startsAt: '2026-03-12T09:00:00Z', maxRuns: 2 });
    await create('ending', { endsAt: '2026-03-11T09:00:00Z' });
    company.advance(10 * DAY);
    expect(await firedAt(company)).toEqual(['03-11T09:00', '03-12T09:00', '03-13T09:00']);
    expect(company.alarmAt).toBe(Number.POSITIVE_INFINITY);
  }));

test('a paused schedule stays paused when applied again, and does not catch up', () =>
  withCompany({}, async (company) => {
    const [{ id: triggerId }] = (await apply(company, schedule('0 9 * * *'))).triggers;
    await company.call('triggers.update', { triggerId, body: { enabled: false } });
    await apply(company, schedule('0 10 * * *'));
    company.advance(3 * DAY);
    await company.call('triggers.update', { triggerId, body: { enabled: true } });
    company.advance(DAY);
    expect(await firedAt(company)).toEqual(['03-14T10:00']);
  }));

test("a schedule follows a change of the company's time zone, and one that is moved fires again", () =>
  withCompany({ timezone: 'UTC' }, async (company) => {
    const once = (cronExpression) =>
      apply(company, { triggers: [{ kind: 'schedule', cronExpression, maxRuns: 1 }] });
    await once('0 9 * * *');
    await company.call('companies.update', { body: { timezone: 'Asia/Tokyo' } });
    expect(await company.call('triggers.list')).toMatchObject([{ nextRunAt: '2026-03-11T00:00:00.000Z' }]);
    company.advance(86_400_000);
    await once('0 10 * * *');
    company.advance(86_400_000);
    expect(await runsOf(company)).toHaveLength(2);
  }));
