import { linkSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { expect, onTestFinished, test } from 'vitest';
import { pathsMatching } from './patterns.ts';

test('a pattern may look at so many files, and is refused with one more', () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ca-pattern-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const key = join(folder, 'a.pem');
  writeFileSync(key, '');
  for (let n = 1; n < LIMITS.sandboxPatternFiles; n++) linkSync(key, join(folder, String(n)));
  expect(pathsMatching(`${folder}/*.pem`, 'writable')).toEqual([key]);
  writeFileSync(join(folder, 'one-more'), '');
  expect(() => pathsMatching(`${folder}/*.pem`, 'writable')).toThrow('Name a narrower folder');
});
