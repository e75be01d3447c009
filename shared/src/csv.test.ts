import { expect, test } from 'vitest';
import { toCsv } from './csv.ts';

test('text that a spreadsheet would run stays text, and numbers stay numbers', () => {
  const row = ['=1+1', ' @SUM(A1)', '-2', '+x', '\tx', 'a "b", c\nd', 0.000001, null];
  expect(toCsv([row])).toBe(`\uFEFF"'=1+1","' @SUM(A1)","'-2","'+x","'\tx","a ""b"", c\nd",0.000001,\r\n`);
});

test("a title's escape codes do not reach the terminal", () => {
  expect(toCsv([['\u001b[2Ja\rb\u009b']])).toBe('\uFEFF"\uFFFD[2Ja\uFFFDb\uFFFD"\r\n');
});
