import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyJson, madeOf, seeded } from '../../test/support/fuzz.ts';
import { LIMITS } from './limits.ts';
import { nestsDeeperThan, parseJson } from './parse.ts';

const depthOf = (value) =>
  typeof value === 'object' && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;

test('nesting is measured exactly, whatever the strings hold', async () => {
  const tricky = madeOf(['[', ']', '{', '}', '"', '\\']);
  await fc.assert(
    fc.property(fc.dictionary(tricky, fc.oneof(tricky, anyJson)), fc.nat(5), (value, limit) => {
      expect(nestsDeeperThan(JSON.stringify(value), limit)).toBe(depthOf(value) > limit);
    }),
    seeded(500),
  );
});

test('values are counted, and commas in text are not', () => {
  const list = (length) => JSON.stringify(Array(length).fill(','));
  expect(parseJson(list(LIMITS.jsonValues), 'body')).toHaveLength(LIMITS.jsonValues);
  expect(() => parseJson(list(LIMITS.jsonValues + 1), 'body')).toThrow('more than 250000 values');
});
