import { expect, test } from 'vitest';
import { LINK_MS, Sessions } from './sessions.ts';

const codeOf = ({ url }) => url.split('#sign-in=')[1];

test('a link works until the moment it expires', () => {
  const sessions = new Sessions();
  const [first, second] = [1, 2].map(() => codeOf(sessions.link('http://127.0.0.1:4200', 0)));
  expect(sessions.has(sessions.begin(first, LINK_MS - 1))).toBe(true);
  expect(() => sessions.begin(second, LINK_MS)).toThrow('has expired');
});
