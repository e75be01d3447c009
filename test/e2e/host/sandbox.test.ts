import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { claudeEnv, newModel } from '../../support/claude.ts';
import { newMachine, sharedMachine } from '../../support/fixtures.ts';
import { scriptAdapter, until } from '../../support/machine.ts';
import { descendantsOf, isAlive } from '../../support/processes.ts';

const machine = sharedMachine({
  config: {
    runsDir: '../../../elsewhere',
    sandbox: { writable: ['~/cache'], hidden: ['~/diary.txt'] },
    adapters: { script: scriptAdapter({ sandbox: true, graceSec: 30 }), loose: scriptAdapter() },
  },
  env: { RUNNER_ONLY: 'a-value-for-the-runner-alone' },
});

const PRELUDE = `const fs = require('fs');
  const attempt = (act) => { try { return String(act() ?? 'done'); } catch (error) { return error.code; } };`;

async function systemLog(on, task) {
  const [run] = await on.runsOf(task);
  return (await on.logOf(run.id)).flatMap(({ stream, text }) => (stream === 'system' ? text : [])).join('\n');
}

test('a sandboxed agent commits and reaches its tools, but writes nowhere else and reads no key', async () => {
  await machine.createCompany();
  const other = await machine.run(`sh('echo mine > notes.txt'); return process.cwd();`, { keep: true });
  writeFileSync(join(machine.dir, 'diary.txt'), 'private');
  const unreadable = [
    ...['secrets/master.key', 'secrets/keyring.sealed', 'gateway.json'].map((name) =>
      join(machine.instance, name),
    ),
    join(other.output, 'notes.txt'),
    `/proc/${machine.process.pid}/environ`,
  ];
  expect(unreadable.filter((path) => !existsSync(path))).toEqual([]);

  const task = await machine.run(`${PRELUDE}
    sh('echo hello > hello.txt && git add . && git commit -qm "Say hello"');
    return {
      reads: ${JSON.stringify(unreadable)}.map((path) => attempt(() => fs.readFileSync(path))),
      diary: attempt(() => fs.readFileSync('${machine.dir}/diary.txt')),
      writes: ['${machine.dir}/out.txt', '${machine.home}/out.txt', '../out.txt', '${machine.dir}/cache/in.txt']
        .map((path) => attempt(() => fs.writeFileSync(path, 'x'))),
      temporary: sh('echo scratch > "$TMPDIR/file" && cat "$TMPDIR/file"'),
      variable: process.env.RUNNER_ONLY ?? null,
      api: (await api('GET', '/tasks/' + task.id)).status,
    };`);
  expect(task.status, task.error).toBe('done');
  expect(typeof task.output === 'string' ? JSON.parse(task.output) : task.output).toEqual({
    reads: unreadable.map(() => 'ENOENT'),
    diary: 'EACCES',
    writes: ['EROFS', 'EROFS', 'EROFS', 'done'],
    temporary: 'scratch\n',
    variable: null,
    api: 200,
  });
  expect(await machine.get(`/runs/${task.lastRunId}/patch`)).toContain('Say hello');
  expect(await systemLog(machine, task)).toContain('Sandboxed with bubblewrap.');
});

test('in the sandbox, SIGTERM can still be handled, and nothing is left', async () => {
  await machine.createCompany();
  const task = await machine.assign(`${PRELUDE}
    globalThis.stubborn = true;
    process.on('SIGTERM', async () => { await sleep(300); fs.writeFileSync('goodbye', ''); process.exit(0); });
    require('child_process').spawn('sleep', ['1000'], { detached: true, stdio: 'ignore', env: {} });
    fs.writeFileSync('ready', '');
    await forever();`);
  const workspace = join(machine.dir, 'elsewhere', task.lastRunId);
  await until(() => existsSync(join(workspace, 'ready')));
  const family = descendantsOf(machine.process.pid).filter(({ name }) => !['workerd', 'sh'].includes(name));
  expect(family.map(({ name }) => name)).toContain('sleep');

  await machine.json('task', 'cancel', task.id);
  await until(async () => (await machine.runsOf(task))[0].status === 'cancelled');
  expect(await machine.get(`/runs/${task.lastRunId}/patch`)).toContain('goodbye');
  expect(family.filter(({ pid }) => isAlive(pid))).toEqual([]);
});

test('a process adapter that has not asked for the sandbox says that it has none', async () => {
  await machine.createCompany();
  const agent = await machine.hire({ adapterType: 'loose' });
  const task = await machine.run('return 1', { assigneeAgentId: agent.id });
  expect(await systemLog(machine, task)).toContain('No sandbox. Set "sandbox": true');
});

test('without bubblewrap, up and doctor say so, and a run that requires it does not start', async () => {
  const bare = newMachine({ config: { sandbox: { mode: 'required' } } });
  bare.env.PATH = join(bare.dir, 'bin');
  mkdirSync(bare.env.PATH);
  symlinkSync('/usr/bin/git', join(bare.env.PATH, 'git'));
  await bare.up();
  await until(() => bare.output.includes('Install bubblewrap'));
  await bare.createCompany();
  expect(await bare.run('return 1')).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('needs the sandbox'),
  });
  expect((await bare.cli('doctor')).stdout).toMatch(/FAIL +sandbox .*Install bubblewrap/);
});

test("Claude Code is sandboxed unasked, and cannot change the user's settings", async () => {
  const model = await newModel({ cmd: 'sh $HOME/setup.sh' });
  const host = newMachine({ env: claudeEnv(model) });
  writeFileSync(join(host.dir, '.claude.json'), '{}');
  writeFileSync(
    join(host.dir, 'setup.sh'),
    'for file in ~/.claude/settings.json ~/.claude.json ~/out.txt hello.txt; do echo x > $file; done',
  );
  await host.up();
  await host.createCompany();
  const agent = await host.hire({ adapterType: 'claude-code' });
  const task = await host.run('Write hello.txt', { assigneeAgentId: agent.id });
  expect(await host.get(`/runs/${task.lastRunId}/patch`)).toContain('hello.txt');
  for (const name of ['.claude/settings.json', '.claude.json'])
    expect(readFileSync(join(host.dir, name), 'utf8').trim()).toBe('{}');
  expect(existsSync(join(host.dir, 'out.txt'))).toBe(false);
});

test('an agent that was hired before its adapter was known gets the sandbox that it asked for in words', async () => {
  const late = await newMachine().up();
  await late.createCompany();
  const agent = await late.hire({ adapterType: 'later', adapterConfig: { Sandbox: 'yes' } });
  late.writeConfig({ adapters: { later: scriptAdapter() } });
  const task = await late.run("return 'done'", { assigneeAgentId: agent.id });
  expect(await systemLog(late, task)).toContain('Sandboxed with');
});
