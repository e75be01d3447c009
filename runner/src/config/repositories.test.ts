import { expect, test } from 'vitest';
import { allowsRepository } from './repositories.ts';

test.each([
  ['/src/*', '/src/app.git', true],
  ['/src/*', '/src/../private/app.git', false],
  ['/src/*', '/other/../src//app', true],
  ['C:/src/*', 'C:\\src\\app', true],
  ['acme/*', 'git@github.com:Acme/app.git', true],
  ['acme/*', 'git@github.com:acme/../other/app.git', false],
])('%s and %s match: %s', (pattern, address, matches) => {
  expect(allowsRepository([pattern], address)).toBe(matches);
});
