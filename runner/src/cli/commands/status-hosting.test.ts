import { expect, test } from 'vitest';
import { companyWarnings, quotaWarnings } from './status-hosting.ts';

const now = Date.parse('2026-03-10T18:00:00Z');
const using = (used) => ({
  today: [{ quota: 'rows written', used, limit: 100_000 }],
  resetsAt: '2026-03-11T00:00:00Z',
});

test("the companies' use is added up, and warned of before the quota is spent", () => {
  expect(quotaWarnings([using(40_000)], now)).toEqual([]);
  expect(quotaWarnings([using(40_000), using(35_000)], now)).toEqual([
    expect.stringMatching(/About 75% .* 100,000 rows written .* 00:00 UTC, in 6h/),
  ]);
  expect(quotaWarnings([using(150_000)], now)).toEqual([expect.stringContaining('deploy --plan paid')]);
});

test('storage is warned of while a backup still fits', () => {
  const storing = (storedBytes, storageLimitBytes) =>
    companyWarnings({ storedBytes, storageLimitBytes, redeliver: [] });
  expect([storing(3e9, 10e9), storing(9e9, null)]).toEqual([[], []]);
  expect(storing(4.5e9, 10e9)).toEqual([expect.stringMatching(/4\.5 GB of the 10\.0 GB.*archive create/)]);
});
