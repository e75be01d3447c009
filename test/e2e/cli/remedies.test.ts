import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';

const machine = sharedMachine();
beforeEach(() => machine.createCompany());

const cli = (...args) => machine.cli(...args, '--company', machine.companyId);

/** Runs each command that the inbox prints, with its blanks filled in. */
async function followInbox(blanks = {}) {
  const commands = [...(await cli('inbox')).stdout.matchAll(/→ company-agents (.+)/g)];
  for (const [, command] of commands)
    await machine.json(...command.split(' ').map((word) => blanks[word] ?? word));
  return commands.length;
}

test("the inbox's command raises a spent cap of any scope, after its top-up was refused", async () => {
  const team = await machine.api('POST', '/teams', { name: 'Sales' });
  const agent = await machine.hire({ teamId: team.id });
  const steps = [{ id: 'a', agent: 'worker', prompt: 'return 1' }];
  await machine.api('POST', '/workflows/apply', { source: JSON.stringify({ name: 'W', budget: 1, steps }) });
  const [workflow] = await machine.get('/workflows');
  await machine.api('PUT', '/budgets', { scope: 'company', scopeId: machine.companyId, usd: 0 });
  const run = await machine.api('POST', '/workflows/w/runs', {});
  for (const cap of [
    { scope: 'team', scopeId: team.id, window: 'day', usd: 0 },
    { scope: 'agent', scopeId: agent.id, tokens: 0 },
    { scope: 'workflow', scopeId: workflow.id, usd: 0 },
    { scope: 'workflow', scopeId: run.id, window: 'total', usd: 0 },
  ])
    await machine.api('PUT', '/budgets', cap);
  for (const { id } of await machine.get('/approvals?status=pending'))
    await machine.api('POST', `/approvals/${id}/reject`, {});

  expect(await followInbox({ AMOUNT: '500' })).toBe(5);
  await expect.poll(async () => (await machine.get(`/workflow-runs/${run.id}`)).status).toBe('done');
});

test('a routine whose agent is gone and a task with none show in status, and the inbox leads out of both', async () => {
  const [gone] = [await machine.hire({ name: 'Gone' }), await machine.hire()];
  const routine = await machine.api('POST', '/routines', {
    title: 'Daily',
    description: 'return 1',
    assigneeAgentId: gone.id,
  });
  await machine.api('POST', `/agents/${gone.id}/terminate`, {});
  const run = await machine.api('POST', `/routines/${routine.id}/runs`, {});
  const task = await machine.api('POST', '/tasks', { title: 'Spare', description: 'return 1' });
  await until(async () => (await machine.get('/inbox')).length === 2);
  expect((await cli('status')).stdout).toMatch(/Needs a person +task waiting .*\n +routine failed/);
  for (const path of [`/workflow-runs/${run.id}/retry`, `/tasks/${task.id}/retry`])
    expect((await machine.request('POST', path, {})).body.error.message).toContain('--agent AGENT');

  expect(await followInbox({ AGENT: 'worker' })).toBe(2);
  expect(await followInbox()).toBe(1);
  await expect.poll(async () => (await machine.get(`/workflow-runs/${run.id}`)).status).toBe('done');
  expect((await machine.settled(task)).status).toBe('done');
});

test('a comment that reopens nothing says so', async () => {
  const task = await machine.api('POST', '/tasks', { title: 'Spare' });
  await machine.api('POST', `/tasks/${task.id}/cancel`);
  expect((await cli('task', 'comment', '1', 'Again')).stdout).toMatch(/stays cancelled.*task retry/);
  await machine.run('return 1');
  expect((await cli('task', 'comment', '2', 'Again')).stdout).toMatch(
    /^Posted\. The task goes back.*task show 2 --wait\n$/,
  );
});
