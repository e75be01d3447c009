import { expect, test } from 'vitest';
import { parseConfig } from './load.ts';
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

const read = (config) => parseConfig(JSON.stringify(config), 'config.json');

test.each(['!acme/secret', 'acme/a, acme/b', 'acme/{a,b}'])(
  '%s is refused, since it would do nothing',
  (entry) => {
    expect(() => read({ allowedRepositories: ['acme/*', entry] })).toThrow('only * is special');
  },
);

test('addresses and files to copy may be written as other lists are', () => {
  expect(
    read({ allowedRepositories: 'acme/*, me/app', repositories: { '*': { copy: '.env' } } }),
  ).toMatchObject({
    allowedRepositories: ['acme/*', 'me/app'],
    repositories: { '*': { copy: ['.env'] } },
  });
});
