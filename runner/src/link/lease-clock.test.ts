import { expect, test } from 'vitest';
import { elapsedSince, timings } from './lease-clock.ts';

const then = { wall: 1_000_000, monotonic: 500 };

test('sleep counts, though the monotonic clock stood still', () => {
  expect(elapsedSince(then, { wall: 1_060_000, monotonic: 510 })).toBe(60_000);
});

test('setting the wall clock back does not lengthen a lease', () => {
  expect(elapsedSince(then, { wall: 0, monotonic: 25_500 })).toBe(25_000);
});

test.each([2000, 30_000, 3_600_000])(
  'with a TTL of %i ms, a dead socket is noticed before runs freeze, and they freeze before it lapses',
  (ttl) => {
    const { tickMs, pingMs, pongMs, freezeMs } = timings(ttl);
    expect(pingMs + pongMs + 2 * tickMs).toBeLessThan(Math.min(freezeMs, 60_000));
    expect(freezeMs + 2 * tickMs).toBeLessThan(ttl);
  },
);
