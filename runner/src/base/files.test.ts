import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { moveFile } from './files.ts';

test('a file is moved onto another disk, in place of the one that is there', async ({ skip }) => {
  const memory = statSync('/dev/shm', { throwIfNoEntry: false });
  skip(!memory || memory.dev === statSync(tmpdir()).dev, 'it needs two file systems');
  const [here, there] = [mkdtempSync(join(tmpdir(), 'ca-move-')), mkdtempSync('/dev/shm/ca-move-')];
  for (const folder of [here, there]) onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(here, 'draft'), 'new');
  writeFileSync(join(there, 'saved'), 'old');
  await moveFile(join(here, 'draft'), join(there, 'saved'));
  expect([readdirSync(here), readdirSync(there)]).toEqual([[], ['saved']]);
  expect(readFileSync(join(there, 'saved'), 'utf8')).toBe('new');
});
