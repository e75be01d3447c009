import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { IDLE_MS, LINK_MS, MOST_SESSIONS, Sessions } from './sessions.ts';

const HERE = { browser: 'Firefox on Linux', phoneUrl: null };

function setUp() {
  const dir = mkdtempSync(join(tmpdir(), 'ca-sessions-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const [path, warnings] = [join(dir, 'sessions.json'), []];
  return { path, warnings, start: () => new Sessions(path, (_, text) => warnings.push(text)) };
}

const codeAt = (sessions, now) => sessions.link('http://127.0.0.1:4200', null, now).url.split('#sign-in=')[1];
const signIn = (sessions, now) => sessions.begin(codeAt(sessions, now), HERE, now);

test('a link works until the moment it expires', () => {
  const sessions = setUp().start();
  const [first, second] = [codeAt(sessions, 0), codeAt(sessions, 0)];
  expect(sessions.use(sessions.begin(first, HERE, LINK_MS - 1), null, LINK_MS)).toMatchObject(HERE);
  expect(() => sessions.begin(second, HERE, LINK_MS)).toThrow('has expired');
});

test('a session lasts through restarts for as long as it is used, and its token is not stored', () => {
  const { start, path } = setUp();
  const token = signIn(start(), 0);
  expect(readFileSync(path, 'utf8')).not.toContain(token);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(start().use(token, null, IDLE_MS - 1)).toBeDefined();
  expect(start().use(token, null, 2 * IDLE_MS - 2)).toBeDefined();
  expect(start().use(token, null, 3 * IDLE_MS)).toBeUndefined();
});

test('one session too many ends the one that was used longest ago', () => {
  const sessions = setUp().start();
  const tokens = Array.from({ length: MOST_SESSIONS + 1 }, (_, now) => signIn(sessions, now));
  expect(tokens.filter((token) => !sessions.use(token, null, 100))).toEqual([tokens[0]]);
});

test('a damaged file signs everyone out, and says so', () => {
  const { start, path, warnings } = setUp();
  const token = signIn(start());
  writeFileSync(path, '{');
  expect(start().use(token, null)).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining('sign in again')]);
});
