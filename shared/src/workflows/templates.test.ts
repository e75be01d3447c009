import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyJson, MAGIC_KEYS, madeOf, seeded } from '../../../test/support/fuzz.ts';
import { asText, render } from './templates.ts';

const syntax = madeOf(['{{', '}}', '\\', '{{a}}', '{{a.', 'a', '.', '[0]', ' ', '$&', '😀', ...MAGIC_KEYS]);

test('any template and data give well-formed text within the limit', async () => {
  await fc.assert(
    fc.property(syntax, anyJson, fc.nat(400), (template, a, maxChars) => {
      const text = render(template, { a }, maxChars);
      expect(text.length <= maxChars && text.isWellFormed()).toBe(true);
      expect(text).not.toMatch(/native code|\[object /);
    }),
    seeded(1500),
  );
});

test('a value goes in as it is, even one that looks like a template', async () => {
  await fc.assert(
    fc.property(fc.oneof(syntax, anyJson), (a) => {
      expect(render('<{{ a }}|\\{{a}}>', { a })).toBe(`<${asText(a)}|{{a}}>`.toWellFormed());
    }),
    seeded(500),
  );
});

test("however little room is left, values are cut and the author's own words are not", async () => {
  await fc.assert(
    fc.property(fc.nat(20), fc.nat(500), fc.nat(2000), (count, length, spare) => {
      const template = `${'#{{a}}'.repeat(count)} The end.`;
      const text = render(template, { a: 'x'.repeat(length) }, template.length + spare);
      expect([text.split('#').length - 1, text.endsWith(' The end.')]).toEqual([count, true]);
    }),
    seeded(500),
  );
});
