import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { claudeEnv, newModel } from '../../support/claude.ts';
import { newMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { descendantsOf, isAlive } from '../../support/processes.ts';

async function claudeTask(modelOptions, agentFields = {}) {
  const model = await newModel(modelOptions);
  const machine = await newMachine({ env: claudeEnv(model) }).up();
  await machine.createCompany();
  const agent = await machine.hire({ adapterType: 'claude-code', ...agentFields });
  return { model, machine, task: await machine.assign('Write hello.txt', { assigneeAgentId: agent.id }) };
}

test('Claude Code writes a file and completes, and the ledger equals the tokens served, call by call', async () => {
  const secondCall = Promise.withResolvers();
  const beforeAnswer = (n) => n === 2 && secondCall.promise;
  const { model, machine, task } = await claudeTask(
    { beforeAnswer },
    { instructions: 'Always sign as Quokka.' },
  );

  // 100 fresh, 1,000 read, 10 written and 20 out, at Sonnet's $3, $0.30, $3.75 and $15 a million.
  await expect.poll(async () => (await machine.get(`/tasks/${task.id}`)).costUsd).toBe(0.000938);
  secondCall.resolve();

  expect(await machine.settled(task)).toMatchObject({ status: 'done', output: 'wrote hello.txt' });
  const [run] = await machine.runsOf(task);
  expect(run.usage).toEqual(model.served());
  expect(run.usage).toEqual({
    inputTokens: 600,
    cacheReadTokens: 6000,
    cacheWriteTokens: 60,
    outputTokens: 120,
  });
  expect(await machine.get('/cost-events')).toMatchObject(
    Array(3).fill({ model: 'claude-sonnet-4-6', estimated: false }),
  );
  expect(await machine.get(`/runs/${run.id}/patch`)).toMatch(/hello\.txt[\s\S]*\+hello/);
  expect(JSON.stringify(model.calls[0].body)).toMatch(/Write hello\.txt/);
  expect(JSON.stringify(model.calls[0].body)).toMatch(/Always sign as Quokka/);
});

test('compaction is reported and its tokens are booked; the last words are the output', async () => {
  const { model, machine, task } = await claudeTask({
    mode: 'big',
    big: 195_000,
    steps: ['shell', 'shell', 'shell'],
  });
  expect(await machine.settled(task)).toMatchObject({ status: 'done', output: expect.any(String) });
  const [run] = await machine.runsOf(task);
  expect(run.usage).toEqual(model.served());
  expect(await machine.get(`/runs/${run.id}/reports`)).toMatchObject([{ progress: { compacted: true } }]);
});

test('bad credentials are not retried, and the error says how to log in', async () => {
  const { machine, task } = await claudeTask({ mode: '401' });
  expect(await machine.settled(task)).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('ANTHROPIC_API_KEY'),
  });
  expect(await machine.runsOf(task)).toMatchObject([{ outcome: 'auth' }]);
  expect((await machine.get(`/agents/${task.assigneeAgentId}`)).status).toBe('error');
});

test('a cancel leaves nothing of Claude Code or its shell, and no token was ever in argv', async () => {
  const { machine, task } = await claudeTask({
    cmd: 'setsid sleep 1000 & touch started; sleep 1000',
  });
  await until(() => existsSync(join(machine.instance, 'runs', task.lastRunId, 'started')));
  await until(() => descendantsOf(machine.process.pid).filter(({ name }) => name === 'sleep').length === 2);
  const family = descendantsOf(machine.process.pid).filter(({ name }) => name !== 'workerd' && name !== 'sh');
  for (const { pid } of family)
    expect(readFileSync(`/proc/${pid}/cmdline`, 'utf8')).not.toContain('ca_lease_');

  await machine.json('task', 'cancel', task.id);
  await expect.poll(async () => (await machine.runsOf(task))[0].status).toBe('cancelled');
  expect(family.map(({ pid }) => pid).filter(isAlive)).toEqual([]);
});

test('a conversation that the provider refuses is resumed once, and the next attempt starts afresh', async () => {
  let pausing = true;
  const refuses = (body) => JSON.stringify(body.messages).includes('You were paused');
  const model = await newModel({ refuses, steps: (n) => (pausing ? 'shell' : ['shell', 'mcp'][n - 1]) });
  const machine = await newMachine({ env: claudeEnv(model) }).up();
  await machine.createCompany();
  const agent = await machine.hire({ adapterType: 'claude-code' });
  const task = await machine.run('Write hello.txt', { assigneeAgentId: agent.id, budgetUsd: 0.001 });
  expect(task.statusReason.code).toBe('budget_task');

  pausing = false;
  await machine.api('PATCH', `/tasks/${task.id}`, { budgetUsd: 1 });
  expect(await machine.settled(task)).toMatchObject({ status: 'done', output: 'wrote hello.txt' });
  expect((await machine.runsOf(task)).map(({ outcome }) => outcome)).toEqual([
    'budget',
    'crash',
    'completed',
  ]);
  expect(model.calls.map(({ status }) => status)).toContain(400);
});
