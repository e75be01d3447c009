import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { agentPolicy } from '@company-agents/shared/contract/agents';
import { expect, test } from 'vitest';
import { allows } from '../run/tool-registry.ts';
import { RUNNER_TOOLS } from './tool-names.ts';

// A service defines its tools only once a run has it, so they are found in the source.
test('RUNNER_TOOLS lists every tool that the runner defines', () => {
  const sources = globSync(join(import.meta.dirname, '../equipment/**/*.ts')).filter(
    (path) => !path.endsWith('.test.ts'),
  );
  const defined = sources.flatMap((path) =>
    [...readFileSync(path, 'utf8').matchAll(/defineTool\(\{\s*name: '(\w+)'/g)].map(([, name]) => name),
  );
  expect(RUNNER_TOOLS.toSorted()).toEqual([...new Set(defined)].sort());
});

test('a misspelt name in a stored policy denies the tool that it was meant for, and no other', () => {
  const policy = agentPolicy.parse({ denyTools: ['wirte_memory', 'process_stop'] });
  expect(RUNNER_TOOLS.filter((name) => !allows(policy, { name }))).toEqual(['write_memory', 'process_stop']);
});
