import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newMachine } from '../../support/fixtures.ts';

test('everyday commands start Node once, whichever Node the person has', async () => {
  const machine = await newMachine().up();
  await machine.createCompany();
  const agent = await machine.hire();
  const preload = join(machine.dir, 'count.cjs');
  writeFileSync(preload, "console.error('Node started');");
  machine.env.NODE_OPTIONS = `--require ${preload}`;
  for (const args of [
    ['--help'],
    ['--version'],
    ['status'],
    ['org'],
    ['--company', machine.companyId, 'agent', 'list'],
    ['task', 'create', '--agent', agent.slug, '--title', 'Go'],
  ])
    expect([args, await machine.cli(...args)]).toMatchObject([args, { code: 0, stderr: 'Node started\n' }]);
});

test('a damaged or outdated cache of compiled code is replaced', async () => {
  const machine = newMachine({ env: { NODE_COMPILE_CACHE: '' } });
  const folder = join(machine.home, 'cache/client');
  const help = await machine.cli('--help');
  const [name] = readdirSync(folder);
  writeFileSync(join(folder, name), 'not compiled code');
  writeFileSync(join(folder, 'of-an-earlier-release'), '');
  expect(await machine.cli('--help')).toEqual(help);
  expect(readdirSync(folder)).toEqual([name]);
});
