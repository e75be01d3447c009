import { expect, test } from 'vitest';
import { LoopDetector } from './loop-detector.ts';

/** Makes `calls` tool calls, and returns how many it took to trip, if it did. */
async function tripsAfter(calls, { each = () => {}, argsOf = (n) => n, changed = false, budget } = {}) {
  let tripped = false;
  const trip = () => {
    tripped = true;
  };
  const loop = new LoopDetector(
    { toolCalls: 100, usd: null, tokens: null, ...budget },
    { workspaceChangedSince: async () => changed, warn() {}, trip },
  );
  for (let n = 1; n <= calls; n++) {
    loop.called('Read', argsOf(n), 'result');
    each(loop, n);
    await loop.checking;
    if (tripped) return n;
  }
  return undefined;
}

test('a hundred calls with nothing to show trip it', async () => {
  expect(await tripsAfter(500)).toBe(100);
});

test('the same call with the same result trips it sooner, also when two take turns', async () => {
  expect(await tripsAfter(500, { argsOf: () => 'same' })).toBe(20);
  expect(await tripsAfter(500, { argsOf: (n) => n % 2 })).toBe(39);
});

test('long work that reports progress, or changes files, never trips it', async () => {
  expect(await tripsAfter(2000, { each: (loop, n) => n % 90 || loop.progressed() })).toBeUndefined();
  expect(await tripsAfter(2000, { argsOf: () => 'npm test', changed: true })).toBeUndefined();
});

test('it can be capped in dollars or tokens too', async () => {
  const each = (loop) => loop.spent(10_000, 100);
  expect(await tripsAfter(50, { each, budget: { usd: 0.05 } })).toBe(5);
  expect(await tripsAfter(50, { each, budget: { tokens: 700 } })).toBe(7);
});
