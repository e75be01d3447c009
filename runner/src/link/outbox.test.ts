import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { seeded } from '../../../test/support/fuzz.ts';
import { Outbox } from './outbox.ts';

function newFile() {
  const folder = mkdtempSync(join(tmpdir(), 'ca-outbox-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [path, warnings] = [join(folder, 'outbox.jsonl'), []];
  return { path, warnings, open: () => new Outbox(path, (_, message) => warnings.push(message)) };
}

const held = (outbox) => outbox.after(0).map(({ json }) => Object.values(JSON.parse(json)));

test('an event is in the file as soon as it is appended, and a restart goes on from it', async () => {
  const { open } = newFile();
  await using crashed = open();
  crashed.append('a');
  crashed.append('b\nc');
  await using restarted = open();
  restarted.acknowledge(1);
  restarted.append('d');
  expect(held(restarted)).toEqual([
    [2, 'b\nc'],
    [3, 'd'],
  ]);
});

test.each([
  ['half a line', '{"version":1,"seq":2,"eve'],
  ['zeroes from a power cut', '\0\0\0\0'],
  ["another file's JSON", '7\n{"seq":"x"}\n'],
])('a tail of %s is skipped, and does not swallow the next event', async (_, tail) => {
  const { path, open, warnings } = newFile();
  await using first = open();
  first.append('a');
  appendFileSync(path, tail);
  await using second = open();
  second.append('b');
  await using third = open();
  expect(held(third)).toEqual([
    [1, 'a'],
    [2, 'b'],
  ]);
  expect(warnings[0]).toContain('half written');
});

test('a lost or older file never reuses a number that the control plane has applied', async () => {
  await using outbox = newFile().open();
  outbox.append('from a backup');
  outbox.acknowledge(41);
  outbox.append('new');
  outbox.acknowledge(7);
  expect(held(outbox)).toEqual([[42, 'new']]);
});

test('the file is emptied only when all of it is acknowledged', async () => {
  const { path, open } = newFile();
  await using outbox = open();
  outbox.append('x'.repeat(300_000));
  outbox.append('last');
  outbox.acknowledge(1);
  expect(readFileSync(path, 'utf8')).toContain('last');
  outbox.acknowledge(2);
  outbox.append('next');
  expect(readFileSync(path, 'utf8')).toBe('{"version":1,"seq":3,"event":"next"}\n');
});

test('a file from a newer version is refused, not dropped', () => {
  const { path, open } = newFile();
  writeFileSync(path, '{"version":2,"seq":1,"event":{}}\n');
  expect(open).toThrow('Upgrade this one');
});

test('wherever the file is cut and whatever follows, the whole lines before that are kept', async () => {
  const { path, open } = newFile();
  const lines = ['a', 'b', 'c'].map(
    (event, index) => `${JSON.stringify({ version: 1, seq: index + 1, event })}\n`,
  );
  const whole = lines.join('');
  await fc.assert(
    fc.property(fc.nat(whole.length), fc.uint8Array(), async (cut, junk) => {
      writeFileSync(path, Buffer.concat([Buffer.from(whole.slice(0, cut)), junk]));
      await using reopened = open();
      reopened.append('next');
      await using again = open();
      const events = held(again).map(([, event]) => event);
      const intact = Math.floor(cut / lines[0].length);
      expect([...events.slice(0, intact), events.at(-1)]).toEqual([...'abc'.slice(0, intact), 'next']);
    }),
    seeded(60),
  );
});
