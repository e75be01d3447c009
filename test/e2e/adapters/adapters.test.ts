import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { claudeEnv, newModel } from '../../support/claude.ts';
import { newMachine } from '../../support/fixtures.ts';
import { scriptAdapter } from '../../support/machine.ts';

test('what is installed is found without being run, and hiring says what it cannot do', async () => {
  const machine = newMachine({ config: { adapters: { pi: scriptAdapter() } } });
  const [bin, ran] = [join(machine.dir, 'bin'), join(machine.dir, 'ran')];
  mkdirSync(bin);
  machine.env.PATH = bin;
  const installAs = (name) =>
    writeFileSync(join(bin, name), `#!/bin/sh\n: > ${ran}\necho ${name} 1.2.3`, { mode: 0o755 });
  installAs('openclaw');
  await machine.up();
  await machine.createCompany();
  expect((await machine.get('/api/machine')).adapters).toContain('openclaw');

  const hire = await machine.cli('agent', 'hire', '--adapter', 'openclaw', '--name', 'Claw');
  expect(hire).toMatchObject({ code: 0, stderr: expect.stringMatching(/only when a run ends.*cannot hold/) });
  expect(existsSync(ran)).toBe(false);

  installAs('codex');
  const listed = Object.fromEntries((await machine.json('adapter', 'list')).map((each) => [each.name, each]));
  expect(listed).toMatchObject({
    openclaw: { ready: true, version: '1.2.3', abilities: { usage: 'end' }, machines: [{ online: true }] },
    codex: { ready: true, version: '1.2.3' },
    hermes: { ready: false, version: null, problems: [expect.stringContaining('HERMES_BIN')], machines: [] },
    pi: { source: 'config', abilities: { holds: true } },
  });

  const policy = { approvals: ['push-to-main'] };
  const able = await machine.hire({ policy });
  for (const [method, path, body] of [
    ['POST', '/agents', { name: 'Other', adapterType: 'codex', policy }],
    ['PATCH', '/agents/claw', { policy }],
    ['PATCH', `/agents/${able.id}`, { adapterType: 'codex' }],
  ]) {
    expect(await machine.request(method, path, body)).toMatchObject({
      status: 400,
      body: { error: { message: expect.stringContaining('cannot hold a tool call') } },
    });
  }

  // The adapter changes under an agent that was hired in good faith.
  machine.writeConfig({ adapters: { script: scriptAdapter({ protocol: 'none' }) } });
  await expect.poll(async () => (await machine.get('/runners'))[0].abilities.script.holds).toBe(false);
  const task = await machine.run('', { assigneeAgentId: able.id });
  expect(task).toMatchObject({ status: 'failed', error: expect.stringContaining('cannot hold a tool call') });
});

test('a rate limit rests its provider alone, across a restart, until it is woken', async () => {
  const model = await newModel({ mode: '429', retryAfter: '45' });
  const machine = await newMachine({ env: claudeEnv(model) }).up();
  await machine.createCompany();
  const agent = await machine.hire({ adapterType: 'claude-code' });
  const task = await machine.assign('Anything', { assigneeAgentId: agent.id });
  const reason = async () => (await machine.get(`/tasks/${task.id}`)).statusReason;
  await expect
    .poll(reason)
    .toMatchObject({ code: 'rate_limited', message: expect.stringMatching(/anthropic on .* until 2/) });
  const said = await reason();

  await machine.stop();
  await machine.up();
  expect(await reason()).toEqual(said);
  expect(await machine.run(`say({ type: 'complete' })`)).toMatchObject({ status: 'done' });
  expect(await machine.get(`/tasks/${task.id}`)).toMatchObject({ status: 'todo', attempts: 0 });
  expect((await machine.get(`/agents/${agent.id}`)).status).toBe('idle');

  await machine.json('adapter', 'wake', 'anthropic');
  await expect.poll(() => machine.runsOf(task)).toMatchObject(Array(2).fill({ outcome: 'rate_limited' }));
});

test("Claude Code resumes its conversation after a pause, and its agent's config chooses no command", async () => {
  let paused = true;
  const model = await newModel({
    beforeAnswer: (n) => n > 2 && paused && new Promise(() => {}),
    steps: (n) => (paused ? 'shell' : n < 4 && 'mcp'),
  });
  const machine = await newMachine({ env: claudeEnv(model) }).up();
  await machine.createCompany();
  const adapterConfig = {
    command: 'false',
    binary: 'false',
    args: ['--help'],
    env: { ANTHROPIC_API_KEY: '' },
  };
  const agent = await machine.hire({ adapterType: 'claude-code', adapterConfig });
  const task = await machine.assign('Write hello.txt', { assigneeAgentId: agent.id, budgetTokens: 3000 });
  expect((await machine.settled(task)).status).toBe('blocked');

  const before = model.served();
  paused = false;
  await machine.api('PATCH', `/tasks/${task.id}`, { budgetTokens: 1_000_000 });
  await machine.settled(task, ['done', 'failed']);
  const [, resumed] = await machine.runsOf(task);
  expect(resumed).toMatchObject({
    outcome: 'completed',
    usage: { inputTokens: model.served().inputTokens - before.inputTokens },
  });
  expect(JSON.stringify(model.calls.at(-1).body)).toMatch(/Step 1\..*You were paused/);
  // The description of the skill that every agent has.
  expect(JSON.stringify(model.calls[0].body)).toContain('How to work as an agent of this company');
});
