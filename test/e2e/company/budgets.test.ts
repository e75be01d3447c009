import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';

const machine = sharedMachine({ config: { prices: { 'house-model': { input: 1, output: 2 } } } });
beforeEach(() => machine.createCompany());

const inCompany = (...args) => machine.cli(...args, '--company', machine.companyId);

test('an agent is warned at the soft and hard breach, killed at the last, and resumes in its workspace after a top-up', async () => {
  const warnings = machine.mailbox();
  const task = await machine.run(
    `if (require('fs').existsSync('draft')) return [sh('cat draft'), (await call('get_budget')).value.usd];
     sh('echo kept > draft');
     for (let n = 0; n < 19; n++) say({ type: 'progress', summary: 'on', cost: { usd: 0.05 } });
     await next((event) => event.breach === 'hard');
     ${warnings.post(`received.filter((event) => event.type === 'budget_update')`)}
     say({ type: 'progress', summary: 'on', cost: { usd: 0.05 } });
     await forever()`,
    { budgetUsd: 1 },
  );
  expect(await warnings.read()).toMatchObject([
    { breach: 'soft', remaining: { usd: 0.2 } },
    { breach: 'hard', remaining: { usd: 0.05 } },
  ]);
  expect(task).toMatchObject({
    status: 'blocked',
    costUsd: 1,
    statusReason: { message: expect.stringContaining('task budget') },
  });

  const [request] = await machine.json('approval', 'list');
  expect(request).toMatchObject({ type: 'budget_top_up', status: 'pending' });
  const decided = await machine.json(
    'approval',
    'approve',
    request.id.slice(0, 8),
    '--amount',
    '$0.30',
    '--note',
    'Once',
  );
  expect(decided).toMatchObject({ status: 'approved', decision: { note: 'Once' } });
  expect((await machine.settled(task, ['done'])).output).toEqual(['kept\n', 0.3]);
});

test('an agent can ask for a top-up before it is killed', async () => {
  const task = await machine.assign(`
    if (task.requests.length) return (await call('get_budget')).value.usd;
    await call('request_approval', { type: 'budget_top_up', usd: 2, reason: 'More to read' })`);
  await expect
    .poll(async () => (await machine.get(`/tasks/${task.id}`)).statusReason?.code)
    .toBe('waiting_person');
  const [request] = await machine.get('/approvals');
  await machine.api('POST', `/approvals/${request.id}/approve`);
  expect((await machine.settled(task)).output).toBe(3.5);
});

test('the loop budget stops calls that lead nowhere, by name, but not work that changes files', async () => {
  await machine.json('budget', 'set', 'loop', '--calls', '10');
  const calls = (each) =>
    `for (let n = 0; n < 40; n++) { await call('report_cost', { step: 'n' + n }); ${each} } return 'finished'`;
  const idle = await machine.run(`await sleep(100); ${calls('await sleep(5);')}`);
  expect(idle).toMatchObject({
    status: 'blocked',
    statusReason: { code: 'budget_loop', message: expect.stringContaining('loop budget') },
  });
  expect((await machine.run(calls(`require('fs').writeFileSync('f', String(n));`))).status).toBe('done');
});

test("a cost posted for a running task counts against its run's envelope", async () => {
  const task = await machine.run(
    `await api('POST', '/cost-events', { agentId: process.env.CA_AGENT_ID, costCents: 60 }); await forever()`,
    { budgetUsd: 0.5 },
  );
  expect(task).toMatchObject({ status: 'blocked', costUsd: 0.6 });
});

test('cost events are booked once for a key, pause an agent that is out of budget, and tell the board once', async () => {
  const agent = await machine.hire({ budgetMonthlyCents: 100 });
  const event = {
    agentId: agent.id,
    provider: 'openai',
    model: 'gpt-4',
    inputTokens: 1234,
    outputTokens: 567,
    costCents: 89,
    occurredAt: '2026-03-04T14:23:00Z',
  };
  const answers = await Promise.all(
    [1, 2, 3].map(() => machine.request('POST', '/cost-events', { ...event, idempotencyKey: 'k' })),
  );
  expect(answers).toMatchObject(
    Array(3).fill({ status: 201, body: { id: answers[0].body.id, costCents: 89 } }),
  );
  expect(
    (await machine.request('POST', '/cost-events', { ...event, costCents: 1, idempotencyKey: 'k' })).status,
  ).toBe(409);

  for (const _ of [1, 2]) await machine.api('POST', '/cost-events', event);
  expect(await machine.get(`/agents/${agent.id}`)).toMatchObject({
    status: 'paused',
    spentMonthlyCents: 267,
  });
  expect(await machine.get('/approvals')).toHaveLength(1);
  expect((await inCompany('agent', 'resume', agent.slug)).stderr).toContain(
    'monthly agent budget of worker is spent',
  );
  const task = await machine.assign('return 1', { assigneeAgentId: agent.id });
  expect(task.status).toBe('blocked');
  await machine.json('budget', 'set', 'agent', agent.slug, '--usd', '1,000.00');
  expect((await machine.settled(task, ['done'])).output).toBe(1);
});

test('a negative, non-numeric, absurd or misattributed cost is refused by name and changes nothing', async () => {
  const [agent, other] = [await machine.hire(), await machine.hire({ adapterType: 'elsewhere' })];
  const othersTask = await machine.assign('', { assigneeAgentId: other.id });
  for (const [fields, named] of [
    [{ costCents: -1 }, 'costCents: a cost cannot be negative'],
    [{ costCents: '89' }, 'costCents: '],
    [{ costCents: 1e12 }, 'check the unit'],
    [{}, 'costCents'],
    [{ costCents: 1, inputTokens: 1.5 }, 'inputTokens: '],
    [{ costCents: 1, agentId: crypto.randomUUID() }, 'no agent'],
    [{ costCents: 1, issueId: othersTask.id }, 'issueId: task 1 is not assigned to worker'],
  ]) {
    const { status, body } = await machine.request('POST', '/cost-events', { agentId: agent.id, ...fields });
    expect([status < 500, body.error.message]).toEqual([true, expect.stringContaining(named)]);
  }
  expect(await machine.get('/cost-events')).toEqual([]);
  expect(await inCompany('budget', 'set', 'company', '--usd', '1.000')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('ambiguous'),
  });
});

test('cost is reported by every dimension, and exported as CSV that stays text', async () => {
  await machine.json('client', 'create', '--name', 'Globex');
  const project = await machine.json('project', 'create', '--name', 'Launch', '--client', 'globex');
  const agent = await machine.json(
    'agent',
    'hire',
    '--adapter',
    'script',
    '--name',
    'Ada',
    '--team',
    'Research',
  );
  await machine.json('budget', 'set', 'team', 'research', '--usd', '10');
  const script = `say({ type: 'progress', summary: 's', cost: { model: 'house-model', inputTokens: 100000, outputTokens: 200000 } });
    say({ type: 'complete', cost: { model: 'unheard-of', outputTokens: 1000 } })`;
  await machine.run(script, { title: '=HYPERLINK("x")', assigneeAgentId: agent.id, projectId: project.id });

  const report = (by) => machine.json('cost', 'report', '--by', by);
  const labels = {
    agent: 'ada',
    team: 'research',
    project: 'launch',
    client: 'globex',
    task: '=HYPERLINK("x")',
    day: expect.stringMatching(/^\d{4}-/),
  };
  for (const [by, label] of Object.entries(labels)) {
    expect(await report(by)).toMatchObject({ totalUsd: 0.575, rows: [{ label, spentUsd: 0.575 }] });
  }
  expect((await report('team')).rows[0].remainingUsd).toBe(9.425);
  expect((await report('model')).rows).toMatchObject([
    { label: 'house-model', spentUsd: 0.5, estimatedUsd: 0 },
    { label: 'unheard-of', spentUsd: 0.075, estimatedUsd: 0.075 },
  ]);
  expect((await machine.get('/costs?to=2020-01-01')).totalUsd).toBe(0);
  await machine.json('cost', 'report', '--by', 'task', '--csv', 'costs.csv');
  expect(readFileSync(join(machine.dir, 'costs.csv'), 'utf8')).toContain(`\r\n"'=HYPERLINK(""x"")",`);
});
