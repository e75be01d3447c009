import { expect, test } from 'vitest';
import { decodeText } from './text.ts';

test.each(['Caf\xe9', 'a\0b'])('the line of %j, which is not UTF-8 text, is named', (bad) => {
  expect(() => decodeText(Buffer.from(`one\r\ntwo\n${bad}\n`, 'latin1'), 'notes.md')).toThrow('on line 3.');
});
