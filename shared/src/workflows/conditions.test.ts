import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyJson, MAGIC_KEYS, madeOf, orRefusal, seeded } from '../../../test/support/fuzz.ts';
import { WORKFLOW_LIMITS } from '../workflow-limits.ts';
import { parseCondition } from './conditions.ts';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=', 'contains'];
const PIECES = [
  ...COMPARISONS,
  '&&',
  '||',
  '!',
  '(',
  ')',
  "'",
  '"',
  '{{',
  '}}',
  '$',
  ' ',
  '.',
  '[0]',
  'a',
  '1',
];
const scope = fc.record({ a: anyJson, b: anyJson });

test('any text is a condition, or is refused with what was expected', async () => {
  await fc.assert(
    fc.property(madeOf([...PIECES, ...MAGIC_KEYS], 6), scope, (source, data) => {
      const { value, refusal } = orRefusal(() => parseCondition(source));
      if (refusal) expect(refusal).toMatch(/^Expected .* but found /s);
      else expect(value.holds(data)).toBeTypeOf('boolean');
    }),
    seeded(2000),
  );
});

test('any two values can be compared', async () => {
  await fc.assert(
    fc.property(fc.constantFrom(...COMPARISONS), scope, (comparison, data) => {
      const holds = (source) => parseCondition(source).holds(data);
      expect(holds(`a ${comparison} b`)).toBe(!holds(`!(a ${comparison} b)`));
    }),
    seeded(1000),
  );
});

test('quoted text is only text, and a placeholder in it is refused, since it would never be filled', async () => {
  await fc.assert(
    fc.property(madeOf([...PIECES, '{{a}}'], 6), (text) => {
      const a = text.replaceAll("'", '');
      const { value, refusal } = orRefusal(() => parseCondition(`a == '${a}'`));
      if (/\{\{[^{}]*\}\}/.test(a)) expect(refusal).toContain('without quotes');
      else expect([value.paths, value.holds({ a })]).toEqual([[['a']], true]);
    }),
    seeded(500),
  );
});

test('! binds tighter than &&, and && than ||', async () => {
  const group = (part) => fc.array(part, { minLength: 1, maxLength: 3 });
  const term = fc.tuple(fc.nat(2), fc.boolean());
  await fc.assert(
    fc.property(group(group(term)), (groups) => {
      const written = ([nots, value]) => '!'.repeat(nots) + value;
      const source = groups.map((terms) => terms.map(written).join(' && ')).join(' || ');
      const expected = groups.some((terms) => terms.every(([nots, value]) => value === (nots % 2 === 0)));
      expect(parseCondition(source).holds({})).toBe(expected);
    }),
    seeded(300),
  );
});

test('the deepest nesting that the length limit allows does not overflow the stack', () => {
  expect(() => parseCondition('('.repeat(WORKFLOW_LIMITS.conditionChars))).toThrow('Expected a value');
});
