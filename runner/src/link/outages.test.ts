import { quotaSpent } from '@company-agents/shared/quotas';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Outages } from './outages.ts';

const HOUR_MS = 3_600_000;

test('an outage is reported once it can be, and as ending when the quota was reset', async () => {
  onTestFinished(() => vi.useRealTimers());
  const spent = quotaSpent('Worker requests');
  const call = vi.fn().mockRejectedValueOnce(spent);
  const outages = new Outages(
    () => ['acme'],
    () => call,
  );
  vi.setSystemTime('2026-03-10T22:00:00Z');
  outages.saw(spent);
  await outages.report('acme');
  vi.setSystemTime('2026-03-11T09:00:00Z');
  await Promise.all([outages.report('acme'), outages.report('acme')]);
  await outages.report('acme');
  expect(call.mock.calls.slice(1)).toEqual([
    ['hosting.noteOutage', { body: { forMs: 2 * HOUR_MS - 1, endedMsAgo: 9 * HOUR_MS + 1 } }],
  ]);
});
