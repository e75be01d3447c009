import { expect, test } from 'vitest';
import { proposeCommands } from './init-detect.ts';

const manifest = (scripts, more) => JSON.stringify({ scripts, ...more });

test.each([
  [{ 'README.md': '' }, undefined, undefined],
  [{ 'package.json': manifest({ test: 'node --test' }) }, undefined, 'npm test'],
  [
    {
      'package.json': manifest({ test: 'echo "Error: no test specified" && exit 1' }),
      'package-lock.json': '',
    },
    'npm ci',
    undefined,
  ],
  [
    {
      'package.json': manifest({ lint: 'eslint --fix', typecheck: 'tsc', test: 'vitest' }),
      'pnpm-lock.yaml': '',
    },
    'pnpm install --frozen-lockfile',
    'pnpm run typecheck && pnpm test',
  ],
  [
    {
      'package.json': manifest({ test: 'jest' }, { packageManager: 'yarn@4.1.0' }),
      'yarn.lock': '',
      '.yarnrc.yml': '',
      'pnpm-lock.yaml': '',
    },
    'yarn install --immutable',
    'yarn test',
  ],
  [
    { 'package.json': manifest({ test: 'jest' }), 'bun.lock': '' },
    'bun install --frozen-lockfile',
    'bun run test',
  ],
  [{ 'go.mod': '', 'Cargo.toml': '' }, 'cargo fetch && go mod download', 'cargo test && go test ./...'],
  [{ 'go.mod': '', Makefile: 'check := 1\ntest: build\n\tgo test\n' }, 'go mod download', 'make test'],
  [{ 'pyproject.toml': '', 'uv.lock': '', tests: '' }, 'uv sync', 'uv run --with pytest pytest'],
  [
    { 'requirements.txt': 'flask' },
    'python3 -m venv .venv && .venv/bin/pip install -r requirements.txt',
    undefined,
  ],
])('%j', async (files, setup, check) => {
  const top = { names: Object.keys(files), read: async (name) => files[name] };
  expect(await proposeCommands(top, expect.unreachable)).toEqual({ setup, check });
});

test('a broken package.json is named', async () => {
  const warnings = [];
  await proposeCommands({ names: ['package.json'], read: async () => '{' }, (text) => warnings.push(text));
  expect(warnings).toEqual([expect.stringContaining('package.json')]);
});
