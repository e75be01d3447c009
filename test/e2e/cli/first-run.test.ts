import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { newMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { historyOf } from '../../support/repositories.ts';
import { git as gitIn } from '../../support/workflows.ts';

test('--example checks, mends, reviews and merges a change for nothing, and is added only once', async () => {
  const machine = await newMachine().up('--example');
  await until(() => machine.output.includes('company-agents init'));
  expect(machine.output).toMatch(/Status +done/);
  expect(machine.output).toMatch(/naïve question" has 3 words.*accented.*Approved.*Merged into main/s);
  const task = await machine.json('task', 'show', '1');
  machine.companyId = (await machine.json('company', 'show')).id;
  expect(await historyOf(machine, task)).toEqual([
    'working: completed',
    'checking: rework',
    'working: completed',
    'checking: completed',
    'landing: completed',
  ]);
  expect(gitIn(task.work.repository, 'show', 'main:words.mjs')).toContain("/[\\p{L}']+/gu");
  expect((await machine.json('cost', 'report')).totalUsd).toBe(0);

  const text = ['--title', 'Is this readable?', '--description', 'One two. Three.'];
  const measured = await machine.json('task', 'create', '--agent', 'editor', ...text, '--wait');
  expect(measured.output).toContain('3 words in 2 sentence(s)');
  const [run] = await machine.json('run', 'list');
  const clone = join(machine.dir, 'clone');
  mkdirSync(clone);
  const git = (input, ...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@t.invalid', ...args], {
      cwd: clone,
      input,
    });
  git('', 'init', '--quiet');
  git((await machine.cli('run', 'patch', run.id.slice(0, 8))).stdout, 'am', '--quiet');
  expect(readFileSync(join(clone, 'report.md'), 'utf8')).toContain('3 words');

  await machine.stop();
  expect(existsSync(join(machine.instance, 'gateway.json'))).toBe(false);
  await machine.up('--example');
  await until(() => machine.output.includes('no example was added'));
  expect(await machine.json('task', 'list')).toMatchObject(Array(3).fill({ status: 'done' }));
});

test('keys and the gateway file are private, and a second up names the first', async () => {
  const machine = await newMachine().up();
  for (const file of ['gateway.json', 'secrets/master.key', 'secrets/keyring.sealed']) {
    expect(statSync(join(machine.instance, file)).mode & 0o777).toBe(0o600);
  }
  const second = await machine.cli('up', '--port', '0');
  expect(second.code).toBe(1);
  expect(second.stderr).toContain(`already running on ${machine.home} (pid ${machine.process.pid}`);
  expect(await (await fetch(`${machine.gateway.url}/healthz`)).json()).toEqual({ ok: true });
  expect((await machine.json('doctor')).ok).toBe(true);
});

test('a busy port is named', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const { port } = server.address();
  expect(await newMachine().cli('up', '--port', String(port))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Port ${port} is already in use`),
  });
});

test('a broken config.json stops up and fails doctor, with its place', async () => {
  const machine = newMachine();
  machine.writeConfig('{\n  "adapters": {\n    "a" {}\n  }\n}');
  expect(await machine.cli('up', '--port', '0')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/config\.json is not valid JSON: colon expected at line 3/),
  });
  expect(await machine.cli('doctor')).toMatchObject({ code: 1, stdout: expect.stringContaining('line 3') });
});

test('a command with nothing running says how to start', async () => {
  expect(await newMachine().cli('task', 'list', '--json')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('Start it with: company-agents up'),
  });
});
