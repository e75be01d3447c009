import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../../../../test/support/fuzz.ts';
import { withFields } from './bodies.ts';

const edited = (raw, fields) => withFields(Buffer.from(raw), JSON.parse(raw), fields).toString();

test('a limit is set with every other byte unchanged', () => {
  expect(edited('{"a": 1.0, "max_tokens": 99 }\n', { max_tokens: 5, b: {} })).toBe(
    '{"a": 1.0, "max_tokens":5 ,"b":{}}\n',
  );
});

test('however a request spells or repeats a field, the top-level one is set', () => {
  const name = fc.constantFrom(
    '"max_tokens"',
    '"max\\u005ftokens"',
    '"\\u006Dax_tokens"',
    '"x\\"max_tokens"',
    '"a"',
  );
  const value = fc.constantFrom('9', ' 9', '9e3', '9.0', 'null', '"max_tokens"', '"}é"', '{"max_tokens":9}');
  const raw = fc
    .array(fc.tuple(name, value), { maxLength: 3 })
    .map((pairs) => `{${pairs.map((pair) => pair.join(':'))}}`);
  const fields = fc.constantFrom(
    { max_tokens: 5 },
    { a: undefined, max_tokens: 5 },
    { b: [1], max_tokens: 5 },
  );
  const property = fc.property(raw, fields, (text, set) => {
    expect(JSON.parse(edited(text, set))).toEqual({ ...JSON.parse(text), ...set });
  });
  fc.assert(property, seeded(1000));
});
