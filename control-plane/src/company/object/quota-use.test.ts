import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { QuotaUse } from './quota-use.ts';

test("the day's rows are estimated across hibernations, and start again at 00:00 UTC", () =>
  runInDurableObject(env.COMPANY.getByName(crypto.randomUUID()), (_, { storage }) => {
    const now = Date.parse('2026-03-10T23:00:00Z');
    storage.sql.exec('create table _scratch (n)');
    for (let command = 0; command < 2000; command++) {
      const use = new QuotaUse(storage);
      use.storage.sql.exec(`insert into _scratch values ${Array(40).fill('(1)')}`);
      use.save(now);
    }
    const written = (at) =>
      new QuotaUse(storage).today(at).find(({ quota }) => quota === 'rows written').used;
    // Seven standard deviations either way.
    expect(Math.abs(written(now) - 80_000)).toBeLessThan(15_400);
    expect(written(now + 3_600_000)).toBe(0);
  }));
