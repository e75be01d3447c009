import { readFileSync } from 'node:fs';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { LIMITS } from '@company-agents/shared/limits';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { expect, test } from 'vitest';
import { retentionSettings } from '../config/retention.ts';

const GROUPS = {
  '': LIMITS,
  'workflow.': WORKFLOW_LIMITS,
  'package.': PACKAGE_LIMITS,
  'retention.': retentionSettings.parse({}),
};

function written(name, value) {
  const number = (amount) => amount.toLocaleString('en-US');
  if (/bytes$/i.test(name))
    return value < 2 ** 20 ? `${value / 2 ** 10} KiB` : `${number(value / 2 ** 20)} MiB`;
  if (name.endsWith('Chars')) return `${number(value)} characters`;
  if (name.endsWith('Days')) return `${value} days`;
  return `${name.endsWith('Usd') ? '$' : ''}${number(value)}`;
}

test('docs/limits.md has every limit once, with its value and what happens past it', () => {
  const page = readFileSync(new URL('../../../docs/limits.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\|.+\| (.+?) +\| +\S.*\| `([\w.]+)` +\|$/gm)];
  const expected = Object.entries(GROUPS).flatMap(([prefix, limits]) =>
    Object.entries(limits).map(([name, value]) => `${prefix}${name}: ${written(name, value)}`),
  );
  expect(rows.map(([, value, name]) => `${name}: ${value}`).sort()).toEqual(expected.sort());
});
