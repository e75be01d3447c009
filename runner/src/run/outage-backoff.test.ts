import { expect, test } from 'vitest';
import { OutageBackoff } from './outage-backoff.ts';

test('the pause doubles up to 30 s while an outage lasts, and starts over after it', () => {
  const backoff = new OutageBackoff();
  let now = 0;
  const pauses = Array.from({ length: 7 }, () => {
    const pauseMs = backoff.nextPauseMs(now);
    now += pauseMs + 2000;
    return pauseMs / 1000;
  });
  expect(pauses).toEqual([1, 2, 4, 8, 16, 30, 30]);
  expect(backoff.nextPauseMs(now + 60_000)).toBe(1000);
});
