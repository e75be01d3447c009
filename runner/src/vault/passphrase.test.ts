import { expect, test } from 'vitest';
import { lock, unlock } from './passphrase.ts';

test('a passphrase from a file with spaces at its end is the one that is typed later', async () => {
  const locked = await lock('kit', 'keys', 'correct ho\u0308rse battery \n  ');
  expect(await unlock('kit', locked, 'correct hörse battery')).toBe('keys');
});
