import { expect, test } from 'vitest';
import { namesMentionedIn, whoIsMeant, withMentions } from './mentions.ts';

const agents = [
  { slug: 'checker', name: 'Fact Finder' },
  { slug: '审查员', name: '审查员' },
  { slug: 'иван', name: 'Иван' },
];
const woken = (text) => namesMentionedIn(text).flatMap((name) => whoIsMeant(name, agents)?.slug ?? []);

test.each([
  ...[
    '@Checker, look.',
    '(@checker)',
    '_@checker_',
    '**@checker**',
    '> @checker',
    '- [ ] @checker',
    'So...@checker',
  ],
  ...[
    '| a |\n| - |\n| @checker |',
    '<p>@checker</p>',
    '`code` @checker',
    '请@checker看一下',
    '＠checker',
    '@fact-finder',
  ],
])('%j mentions the checker', (text) => {
  expect(woken(text)).toEqual(['checker']);
});

test.each([
  ...[
    '`@checker`',
    '``a ` @checker``',
    '```\n@checker\n```',
    '~~~\n@checker',
    'A\n\n    @checker',
    '- a\n  ```\n  @checker\n  ```',
  ],
  ...[
    '<code>@checker</code>',
    '<pre>\n@checker\n</pre>',
    '<!-- @checker -->',
    '[@checker](https://example.com)',
  ],
  ...['me@checker.com', 'https://example.com/@checker', '@checker/core', '@checkers', '@иванов'],
])('%j mentions nobody', (text) => {
  expect(woken(text)).toEqual([]);
});

test('names in any script are found', () => {
  expect(woken('请@审查员看一下, и @Иван тоже')).toEqual(['审查员', 'иван']);
});

test('a name that is asked for is added where it counts', () => {
  for (const text of ['See `@checker`', '```\nopen'])
    expect(woken(withMentions(text, ['checker']))).toEqual(['checker']);
  expect(withMentions('@Checker', ['@checker'])).toBe('@Checker');
});

// A parser that is quadratic or recursive on these would time out or overflow its stack.
test.each(['*a ', '>', '> - ', '[', '[a](', '_a ', '`a``', '<a ', '<!--'])(
  'a long run of %j is read',
  (piece) => {
    expect(woken(`@checker\n\n${piece.repeat(100_000 / piece.length)}`)).toEqual(['checker']);
  },
);
