import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { rounds, TestRepository } from '../../support/repositories.ts';

const machine = sharedMachine();
const MANIFEST = `\uFEFF${JSON.stringify({ scripts: { test: 'node test.js' } })}`;

test('init founds a company, hires on the CLIs that are installed, and changes nothing when run again', async () => {
  expect((await machine.cli('init')).stderr).toContain('not in a git checkout');
  const repository = new TestRepository(machine, {
    'package.json': MANIFEST,
    'package-lock.json': '{}',
    'src/a': '',
  });
  machine.cwd = join(repository.checkout, 'src');
  const work = { repository: repository.checkout, setup: 'npm ci', check: 'npm test' };
  expect(await machine.json('init', '--dry-run')).toMatchObject({ work, taskBudgetUsd: 5 });
  expect(await machine.get('/api/companies')).toEqual([]);

  // Only the presence of these is looked at: no task is given to them.
  const bin = join(machine.dir, 'bin');
  mkdirSync(bin);
  for (const name of ['claude', 'codex'])
    writeFileSync(join(bin, name), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
  machine.env.PATH = `${bin}:${machine.env.PATH}`;
  const { project, engineer, reviewer } = await machine.json('init', '--name', 'Shop');
  expect(engineer).toMatchObject({ slug: 'engineer', adapterType: 'claude-code', taskBudgetUsd: 5 });
  expect(reviewer).toMatchObject({ slug: 'reviewer', adapterType: 'codex' });
  expect(project.work).toMatchObject({ ...work, reviewer: reviewer.id });

  const changed = await machine.json('project', 'update', 'shop', '--setup', 'none', '--check', 'make');
  expect((await machine.cli('init')).stdout).toContain('task create --project shop --agent engineer');
  expect(await machine.json('project', 'list')).toEqual([changed]);
  expect(await machine.json('agent', 'list')).toHaveLength(2);
});

test('a reviewer that does not exist is refused before anyone is hired, unless it is the one that init hires', async () => {
  await machine.createCompany();
  machine.cwd = new TestRepository(machine).checkout;
  const init = (name) => machine.json('init', '--adapter', 'script', '--reviewer', name);
  await expect(init('nobody')).rejects.toThrow('no agent "nobody"');
  expect(await machine.get('/agents')).toEqual([]);
  const { project, reviewer } = await init('reviewer');
  expect(project.work.reviewer).toBe(reviewer.id);
  expect((await init('reviewer')).project).toMatchObject({ id: project.id, work: { reviewer: reviewer.id } });
});

test('the command that init prints gets a change checked', async () => {
  await machine.createCompany();
  const repository = new TestRepository(machine);
  machine.cwd = repository.checkout;
  const flags = [
    '--adapter',
    'script',
    '--reviewer',
    'none',
    '--check',
    'grep fixed app.js',
    '--task-budget',
    '2',
  ];
  const { command, engineer } = await machine.json('init', ...flags);
  expect(engineer.taskBudgetUsd).toBe(2);
  const args = command.match(/"[^"]+"|\S+/g).slice(1);
  const task = await machine.json(...args, '--description', rounds(machine, 'true', 'echo fixed > app.js'));
  expect(task.status).toBe('done');
  expect(repository.local('show', `${task.work.branch}:app.js`)).toBe('fixed');
});

test('--repo names the repository to read, from any folder', async () => {
  await machine.createCompany();
  const repository = new TestRepository(machine, { 'package.json': MANIFEST });
  const plan = (address) => machine.json('init', '--dry-run', '--repo', address);
  const name = basename(repository.checkout);

  machine.cwd = machine.dir;
  expect(await plan(name)).toMatchObject({
    name,
    work: { repository: repository.checkout, check: 'npm test' },
  });
  expect(await plan('acme/shop')).toMatchObject({
    name: 'shop',
    work: { repository: 'https://github.com/acme/shop.git' },
  });
  machine.cwd = new TestRepository(machine, { 'go.mod': '' }).checkout;
  expect(await plan(repository.url)).toMatchObject({ name, work: { check: 'npm test' } });
});

test('a setting that cannot work is named when it is given, and one that can is not', async () => {
  await machine.createCompany();
  const repository = new TestRepository(machine, { 'ci/test.sh': '' });
  repository.local('branch', 'unpushed');
  machine.cwd = repository.checkout;
  const warnings = async (...args) => {
    const { code, stderr } = await machine.cli(...args, '--company', machine.companyId);
    expect(code, stderr).toBe(0);
    return stderr;
  };
  const init = (flags) => warnings('init', '--dry-run', ...flags.split(' '));

  expect(await init('--base unpushed --protect test.sh,/ci')).toBe('');
  expect(await init('--base mian --task-budget 0 --protect /cj')).toMatch(
    /no branch "mian".*main, unpushed.*--protect \/cj matches no.*budget of \$0/s,
  );
  expect(await init('--base unpushed --land pr')).toMatch(
    /last fetched, has no branch.*not a repository on GitHub/s,
  );

  await machine.json('project', 'create', '--name', 'Shop', '--repo', '.');
  repository.local('remote', 'set-url', 'origin', 'git@gitlab.example.invalid:acme/shop.git');
  expect(await warnings('project', 'update', 'shop', '--land', 'pr')).toContain('no token to gitlab.example');
  repository.local('remote', 'set-url', 'origin', 'git@github.com:acme/shop.git');
  expect(await init('--base main --land pr')).toBe('');
});

test('a full path after --protect is taken from the root of the checkout', async () => {
  await machine.createCompany();
  const { checkout } = new TestRepository(machine, { 'ci/test.sh': '' });
  symlinkSync(checkout, `${checkout}-link`);
  machine.cwd = machine.dir;
  await machine.json('project', 'create', '--name', 'Shop', '--repo', checkout);
  const paths = `${checkout}/ci/test.sh,${checkout}-link/ci/*.yml,/ci`;
  const { work } = await machine.json('project', 'update', 'shop', '--protect', paths);
  expect(work.protectedPaths).toEqual(['/ci/test.sh', '/ci/*.yml', '/ci']);
});

test('one round is counted as one, and a cancelled task is in no stage', async () => {
  await machine.createCompany({ settings: { maxRounds: 1 } });
  const work = { repository: new TestRepository(machine).url, check: 'false' };
  const { statusReason } = await machine.run(rounds(machine, 'echo more >> app.js'), { work });
  expect(statusReason.message).toContain('its 1 round of rework');
  const show = async () => (await machine.cli('task', 'show', '1', '--company', machine.companyId)).stdout;
  expect(await show()).toMatch(/^Stage +working/m);
  await machine.json('task', 'cancel', '1');
  expect(await show()).not.toMatch(/^Stage/m);
});
