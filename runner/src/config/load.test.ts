import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loadConfig } from './load.ts';

const folder = mkdtempSync(join(tmpdir(), 'ca-config-'));
afterAll(() => rmSync(folder, { recursive: true }));

function load(content) {
  writeFileSync(join(folder, 'config.json'), content);
  return loadConfig(join(folder, 'config.json'));
}

const CLEAN = '{\n  "adapters": {\n    "mine": { "type": "process", "binary": "café" }\n  }\n}\n';

test.each([
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['UTF-16LE', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
  ['a comment and a trailing comma', `// mine\n${CLEAN.replace('" }', '", }')}`],
])('a file with %s reads as the clean one', (_, content) => {
  expect(load(content)).toEqual(load(CLEAN));
  expect(load(content).adapters.mine.binary).toBe('café');
});

test.each([
  [Buffer.from(CLEAN, 'latin1'), 'Save it as UTF-8'],
  ['{"Adapters": {}}', '"Adapters"'],
  ['{"adapters": {"a": {"type": "process"}}}', 'adapters.a.binary: is required'],
  ['{"maxRuns": 1,\n"maxRuns": 2}', 'sets "maxRuns" twice; the second is at line 2'],
  ['{"version": 2}', 'newer company-agents'],
  ['['.repeat(100_000), 'nested more than'],
  [`// a 5" disk\n${'['.repeat(100_000)}`, 'nested more than'],
  [' '.repeat(2_000_000), 'over the limit'],
])('a bad file is refused with its cause (%#)', (content, cause) => {
  expect(() => load(content)).toThrow(cause);
});

test('an empty file is the same as none', () => {
  expect(load('')).toEqual(loadConfig(join(folder, 'absent.json')));
});

test('values are read as they are in a flag, and an unknown key is refused with its line and the nearest name', () => {
  const config = {
    maxFrozenSec: '2 hours',
    labels: 'gpu, eu',
    runsDir: '~/runs',
    retention: { logDays: '2 weeks' },
    sandbox: { mode: 'Required' },
  };
  expect(load(JSON.stringify(config))).toMatchObject({
    maxFrozenSec: 7200,
    labels: ['gpu', 'eu'],
    runsDir: `${homedir()}/runs`,
    retention: { logDays: 14 },
    sandbox: { mode: 'required' },
  });
  expect(() => load('{\n"sandbox": {\n"hiden": []}}')).toThrow(
    /config.json:3: .*"hiden". Did you mean "hidden"/,
  );
});
