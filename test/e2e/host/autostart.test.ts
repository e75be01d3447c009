import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newMachine } from '../../support/fixtures.ts';
import { BIN } from '../../support/machine.ts';

const AWKWARD = `Ann's "box" 100% $HOME <a&b> \\n`;
const install = (manager, ...more) => [
  'service',
  'install',
  '--manager',
  manager,
  '--name',
  AWKWARD,
  ...more,
];

test('a launchd agent reads back, by a real plist parser, as the command that was meant', async () => {
  const machine = newMachine({ env: { WANTED: AWKWARD, API_KEY: 'not asked for' } });
  const { content, path } = await machine.json(...install('launchd', '--print', '--env', 'WANTED'));
  const toJson = 'import json, plistlib, sys; print(json.dumps(plistlib.loads(sys.stdin.buffer.read())))';
  const plist = JSON.parse(execFileSync('python3', ['-c', toJson], { input: content }));
  expect(plist.ProgramArguments.slice(1)).toEqual([BIN, 'up', '--port=4200', `--name=${AWKWARD}`]);
  expect(plist.EnvironmentVariables).toEqual({
    PATH: machine.env.PATH,
    WANTED: AWKWARD,
    COMPANY_AGENTS_HOME: machine.home,
  });
  expect(existsSync(path)).toBe(false);
});

test('a systemd unit is quoted, kept private, started, and removed again', async () => {
  const machine = newMachine({ env: { WANTED: AWKWARD } });
  // No test may touch the service manager of the machine that it runs on.
  const [bin, calls] = [join(machine.dir, 'bin'), join(machine.dir, 'calls')];
  mkdirSync(bin);
  writeFileSync(join(bin, 'systemctl'), `#!/bin/sh\necho "$2" >> '${calls}'`, { mode: 0o755 });
  machine.env.PATH = bin;

  const { path } = await machine.json(...install('systemd', '--env', 'WANTED'));
  const unit = readFileSync(path, 'utf8');
  expect(unit).toContain(String.raw` "--name=Ann's \"box\" 100%% $$HOME <a&b> \\n"`);
  expect(unit).toContain(String.raw`Environment="WANTED=Ann's \"box\" 100%% $HOME <a&b> \\n"`);
  expect(unit).toMatch(/^OOMPolicy=continue$/m);
  expect(statSync(path).mode & 0o777).toBe(0o600);

  await machine.json('service', 'uninstall', '--manager', 'systemd');
  expect(existsSync(path)).toBe(false);
  expect(readFileSync(calls, 'utf8')).toBe('daemon-reload\nenable\ndisable\n');
  expect((await machine.cli('service', 'uninstall')).stderr).toContain('No service is installed');
});
