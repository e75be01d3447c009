import { routes } from '@company-agents/shared/api/routes';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { recordAttempt } from './queue.ts';

// The test company runs no requests, so nothing is sent to this address.
const url = 'https://receiver.example/hook';

async function queued(company) {
  const { id: notificationId } = await company.call('notifications.create', {
    body: { url, events: ['agent.hired'] },
  });
  await company.hire();
  return async () => (await company.call('notifications.deliveries', { notificationId }))[0];
}

test('a delivery is tried eight times, ever more slowly, and then the company is idle', () =>
  withCompany({}, async (company) => {
    const delivery = await queued(company);
    const pauses = [];
    for (let next = await delivery(); next.status === 'pending'; next = await delivery()) {
      pauses.push((Date.parse(next.nextAttemptAt) - company.now) / 1000);
      company.advance(pauses.at(-1) * 1000);
      company.command((ctx) => recordAttempt(ctx, next.id, { status: 503, result: 'HTTP 503' }));
    }
    expect(pauses).toEqual([0, 5, 30, 300, 1800, 7200, 18_000, 36_000]);
    expect(await delivery()).toMatchObject({ status: 'failed', attempts: 8, nextAttemptAt: null });
    company.advance(60_000);
    expect(company.alarmAt).toBe(Number.POSITIVE_INFINITY);
  }));

test('an attempt whose answer is lost is made again', () =>
  withCompany({}, async (company) => {
    const delivery = await queued(company);
    company.advance(0);
    expect(await delivery()).toMatchObject({
      status: 'pending',
      nextAttemptAt: new Date(company.alarmAt).toISOString(),
    });
    expect(company.alarmAt).toBeGreaterThan(company.now);
  }));

test('an address must be https by name, or this machine', () => {
  const accepts = (address) => routes['notifications.create'].body.safeParse({ url: address }).success;
  expect([url, 'http://localhost:9/x'].map(accepts)).toEqual([true, true]);
  const refused = [
    'http://receiver.example',
    'https://192.0.2.1',
    'https://[2001:db8::1]',
    'https://a:b@receiver.example',
    'file:///x',
    'x',
  ];
  expect(refused.filter(accepts)).toEqual([]);
});
