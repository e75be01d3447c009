import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyJson, anyText, MAGIC_KEYS, madeOf, orRefusal, seeded } from '../../../../test/support/fuzz.ts';
import { editHead, parseMarkdown, trimBody, writeMarkdown, writeYaml } from './yaml.ts';

const PIECES = [
  ...['---\n', '...\n', '\n', '\n', '  ', '\t', '- ', '? ', ': ', '#', '"', "'", '[', ']', '{', '}', ', '],
  ...[
    'name: ',
    'description: ',
    'a',
    '1',
    '|\n',
    '>-\n',
    '&x ',
    '*x',
    '<<: ',
    '!!set ',
    '!!binary ',
    '\u2028',
  ],
  ...MAGIC_KEYS,
];
const document = madeOf(PIECES, 10).map((head) => `---\n${head}\n---\nBody`);
const read = (text) => parseMarkdown(text, 'SKILL.md');

test('any front matter gives plain fields, or is refused with its file and line', async () => {
  await fc.assert(
    fc.property(fc.oneof(document, madeOf(PIECES)), (text) => {
      const { value, refusal } = orRefusal(() => read(text));
      if (refusal) expect(refusal).toMatch(/^SKILL\.md:\d+: \S/);
      else expect(Object.getPrototypeOf(value.front)).toBe(Object.prototype);
    }),
    seeded(2000),
  );
});

test('fields and a body that are written are read back the same', async () => {
  const value = fc.oneof(anyJson, madeOf(PIECES));
  const fields = fc.dictionary(fc.oneof(fc.constantFrom('name', 'description'), anyText), value, {
    maxKeys: 3,
  });
  await fc.assert(
    fc.property(fields, madeOf(PIECES), (front, body) => {
      const found = read(writeMarkdown(writeYaml(front), trimBody(body)));
      expect(JSON.stringify([found.front, found.body])).toBe(JSON.stringify([front, trimBody(body)]));
    }),
    seeded(500),
  );
});

test('an edit to front matter that was accepted changes that field and no other', async () => {
  await fc.assert(
    fc.property(document, madeOf(PIECES, 4), (text, name) => {
      const { value } = orRefusal(() => read(text));
      if (!value) return;
      const front = { ...value.front, name };
      const edited = read(writeMarkdown(editHead(value.head, front), '')).front;
      expect(new Map(Object.entries(edited))).toEqual(new Map(Object.entries(front)));
    }),
    seeded(2000),
  );
});

// A quadratic-time parser would time out on each of these.
test.each([
  ['no closing', `---\n${'\n'.repeat(5_000_000)}`],
  ['over the limit', `---\ndescription: ${'a: '.repeat(1_000_000)}\n  more\n---\n`],
])('a long file is refused: %s', (expected, text) => {
  expect(() => read(text)).toThrow(expected);
});
