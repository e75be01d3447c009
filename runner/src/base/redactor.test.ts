import { expect, test } from 'vitest';
import { Redactor } from './redactor.ts';

const SECRET = `sk-lïve/4f+9 "q'&Zx81kT`;
const redactor = new Redactor();
for (const secret of [`${SECRET} `, '4111111111111111']) redactor.add(secret);
const base64 = (text) => Buffer.from(text).toString('base64');

test.each([
  ['trimmed', SECRET],
  ['JSON in JSON', JSON.stringify(JSON.stringify(SECRET))],
  ['ASCII JSON', JSON.stringify(SECRET).replace('ï', '\\u00ef')],
  ['a URL', encodeURIComponent(SECRET)],
  ['a form', String(new URLSearchParams({ key: SECRET }))],
  ['HTML', `sk-lïve/4f+9 &quot;q&#39;&amp;Zx81kT`],
  ['a shell trace', `'sk-lïve/4f+9 "q'\\''&Zx81kT'`],
  ['hex', Buffer.from(SECRET).toString('hex')],
  ...['', 'a:', 'ab:', 'abc:'].map((user) => [`base64 after "${user}"`, base64(`${user}${SECRET}\n`)]),
])('a secret is redacted as %s', (_, printed) => {
  expect(redactor.text(printed)).toMatch(/^.{0,7}\[redacted\].{0,4}$/);
});

test('a secret is redacted as a key and as a number, and nothing else changes', () => {
  expect(redactor.value({ [SECRET]: [4111111111111111, 7, null], ok: true })).toEqual({
    '[redacted]': ['[redacted]', 7, null],
    ok: true,
  });
});
