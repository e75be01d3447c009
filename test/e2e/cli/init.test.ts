import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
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
