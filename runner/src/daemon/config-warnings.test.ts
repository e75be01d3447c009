import { expect, test } from 'vitest';
import { parseConfig } from '../config/load.ts';
import { configWarnings } from './config-warnings.ts';

const warningsFor = (entry) =>
  configWarnings(
    parseConfig(
      JSON.stringify({ allowedRepositories: [entry], repositories: { [entry]: {} } }),
      'config.json',
    ),
  );

test.each(['app', 'https://github.com/acme/', './app', '$NEVER_SET/app'])(
  'the address %s, which no repository can have, is named',
  (entry) => {
    expect(warningsFor(entry)).toEqual(Array(2).fill(expect.stringContaining(`"${entry}" matches no`)));
  },
);

test.each(['*', 'acme/*', 'Acme/App', 'git@example.com:app.git', '~/src/app', 'C:\\src\\app'])(
  'the address %s gets no warning',
  (entry) => {
    expect(warningsFor(entry)).toEqual([]);
  },
);
