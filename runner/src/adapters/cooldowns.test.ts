import { expect, test } from 'vitest';
import { cooldownUntil } from './cooldowns.ts';
import { refusalFault, resetTimeIn } from './sdk/refusals.ts';

const MINUTE = 60_000;
const now = new Date(2030, 0, 10, 12).getTime();
const rested = (minutes, endedAgo) => ({
  provider: 'p',
  from: now - (endedAgo + minutes) * MINUTE,
  until: now - endedAgo * MINUTE,
});

test.each([
  ['a first refusal', undefined, undefined, 1],
  ['a stated reset', now + 300 * MINUTE, rested(1, 0), 300],
  ['a reset in the past', now - 1, undefined, 1],
  ['a relapse', undefined, rested(4, 1), 8],
  ['a relapse after a long rest', undefined, rested(300, 1), 60],
  ['a refusal long after', undefined, rested(32, 30), 1],
  ['a second run refused with the first', undefined, rested(4, -3), 3],
])('the rest after %s', (_, resetsAt, last, minutes) => {
  expect(cooldownUntil(now, resetsAt, last)).toBe(now + minutes * MINUTE);
});

test.each([
  ['Please try again in 1.5s.', now + 1500],
  ['Your quota will reset after 2h3m4s.', now + 123 * MINUTE + 4000],
  ['Try again in 1 day 2 hours and 3 minutes.', now + (26 * 60 + 3) * MINUTE],
  ["You've hit your usage limit. Try again at 3:05 PM.", new Date(2030, 0, 10, 15, 6).getTime()],
  ['try again at Jan 12th, 2030 12:30 AM.', new Date(2030, 0, 12, 0, 31).getTime()],
  ['Limit reached, resets 9am', new Date(2030, 0, 11, 9, 1).getTime()],
  ['Try again later.', undefined],
])('the reset time in "%s"', (message, at) => {
  expect(resetTimeIn(message, now)).toBe(at);
});

test.each([
  ['unexpected status 401 Unauthorized: Incorrect API key provided: sk-abc', 'auth'],
  ['API key not valid. Please pass a valid API key.', 'auth'],
  ['{"code":429}', 'rate_limited'],
  ['Rate limit reached. Requested 401 tokens.', 'rate_limited'],
  ['Your credit balance is too low', 'auth'],
  ['unexpected status 402 Payment Required', 'auth'],
  ['Quota exceeded for metric: requests, limit: 0, model: gemini-3.8-flash', 'auth'],
  ['Quota exceeded for metric: requests, limit: 10, model: gemini-3.8-flash', 'rate_limited'],
  ['Failed to authenticate: OAuth session expired and could not be refreshed', 'auth'],
  ['Your access token could not be refreshed. Please log out and sign in again.', 'auth'],
  ['12:00:01.429 failed at main.js:401', undefined],
  ['EDQUOT: disk quota exceeded', undefined],
  ['500 Internal Server Error', undefined],
])('"%s" is %s, in words of our own', (message, outcome) => {
  const fault = refusalFault({ title: 'It', login: 'Sign in.' }, { message });
  expect(fault?.outcome).toBe(outcome);
  expect(fault?.message ?? '').not.toContain(message);
});
