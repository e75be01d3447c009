import { expect, test } from 'vitest';
import { formatUsd, parseUsd } from './dollars.ts';

test.each([
  ['2.50', 2.5],
  ['$2.50', 2.5],
  ['1,000.00', 1000],
  ['$1,234,567', 1_234_567],
  [' 5 USD ', 5],
  ['.5', 0.5],
  ['0.001', 0.001],
  ['1000.125', 1000.125],
])('%j is %d dollars', (text, usd) => {
  expect(parseUsd(text)).toBe(usd);
});

test.each([
  ['1,000', 'ambiguous'],
  ['1.000', 'ambiguous'],
  ['2,50', 'ambiguous'],
  ['1.000,00', 'ambiguous'],
  ['-1', 'negative'],
  ['', 'not an amount'],
  ['1e3', 'not an amount'],
  ['€5', 'not an amount'],
  ['0.0000001', 'not an amount'],
  ['99999999999', 'above the limit'],
])('%j is refused as %s', (text, problem) => {
  expect(() => parseUsd(text)).toThrow(problem);
});

test('a small amount is never shown as zero', () => {
  expect([0, 1234.5, 0.37276, 0.000938].map(formatUsd)).toEqual([
    '$0.00',
    '$1,234.50',
    '$0.3728',
    '$0.000938',
  ]);
});
