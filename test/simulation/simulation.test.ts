// Plays seeded random histories of a company, and checks its invariants after every step.
//
//   SEED=7              replays one history
//   HISTORIES=5000      plays this many, and prints its progress
//   FIRST_SEED=50000    starts there, so that a long run can be split between processes
//   INVARIANTS=3,4      checks only these
import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, inject, test } from 'vitest';
import { routeEntries } from '../../shared/src/api/routes.ts';
import { TestCompany } from '../support/company.ts';
import { playHistories, SEEDS_PER_COMPANY } from './history.ts';
import { MOVES, nameOf } from './moves/index.ts';

const COMPANY_ID = '00000000-0000-4000-8000-000000000001';
const QUICK_HISTORIES = 300;
const PROGRESS_EVERY = 1000;

const { SEED, FIRST_SEED, HISTORIES, INVARIANTS } = inject('simulation');
const first = Number(SEED ?? FIRST_SEED ?? 0);
const count = SEED ? 1 : Number(HISTORIES ?? QUICK_HISTORIES);
const invariants = (INVARIANTS ?? '1,2,3,4,5,6,7,8').split(',').map(Number);

test('every route that changes a company has a move', () => {
  const unplayed = routeEntries
    .filter(([, { servedBy, method }]) => servedBy === 'company' && method !== 'GET')
    .map(([name]) => name)
    .filter((name) => !MOVES.some(({ route }) => route === name));
  expect(unplayed).toEqual([]);
});

test(`${count} random histories keep invariants ${invariants}`, {
  timeout: 120_000 + count * 1000,
}, async () => {
  const tally = { accepted: new Set(), failures: new Map() };
  const object = env.COMPANY.getByName(crypto.randomUUID());
  const startedAt = Date.now();
  let company = null;
  for (let done = 0; done < count; ) {
    const length = Math.min(SEEDS_PER_COMPANY - ((first + done) % SEEDS_PER_COMPANY), count - done);
    const seeds = Array.from({ length }, (_, index) => first + done + index);
    const known = tally.failures.size;
    await runInDurableObject(object, (_, { storage }) => {
      company ??= new TestCompany(COMPANY_ID, storage);
      playHistories(company, seeds, invariants, tally);
    });
    done += length;
    // A long run tells of each new failure at once, so that it can be stopped there.
    if (count > PROGRESS_EVERY)
      for (const { account } of [...tally.failures.values()].slice(known)) console.log(account);
    if (HISTORIES && (done % PROGRESS_EVERY < length || done === count)) {
      const each = ((Date.now() - startedAt) / done).toFixed(1);
      console.log(`${done} of ${count} histories, ${each} ms each, ${tally.failures.size} rules broken`);
    }
  }

  const reports = [...tally.failures].map(
    ([rule, { seeds, account }]) =>
      `${rule}\nBroken in ${seeds.length} of ${count}: seeds ${seeds.slice(0, 8).join(', ')}\n${account}`,
  );
  expect(reports.length, `\n${reports.sort().join('\n\n')}\n\nRules broken`).toBe(0);

  // A move that is always refused tests nothing. A few histories are too few to tell.
  if (count >= QUICK_HISTORIES)
    expect(MOVES.map(nameOf).filter((name) => !tally.accepted.has(name))).toEqual([]);
});
