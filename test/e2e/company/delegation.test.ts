import { beforeEach, describe, expect, test } from 'vitest';
import { connectedMachine, joinedMachine, newPlane, sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';

const pendingOn = (machine, type) =>
  until(async () =>
    (await machine.get('/approvals?status=pending')).find((approval) => approval.type === type),
  );

test('on one slot, a CEO delegates twice and asks to hire; a person approves elsewhere; the parent gets results and roll-up', async () => {
  const office = await connectedMachine((await newPlane()).url, {}, '--max-runs', '1');
  await office.createCompany();
  const laptop = await joinedMachine(office, {}, '--max-runs', '0');
  const ceo = await office.hire({ name: 'CEO' });
  for (const capabilities of ['Writes React frontends', 'Tunes PostgreSQL'])
    await office.hire({ capabilities, reportsTo: ceo.id });

  const task = await office.assign(
    `if (task.subtasks.length) {
       const output = { results: task.subtasks.map((each) => each.output), hired: task.requests[0].decision.approved };
       return void say({ type: 'complete', output, cost: { usd: 0.02 } });
     }
     say({ type: 'progress', summary: 'planning', cost: { usd: 0.01 } });
     for (const [query, usd] of [['react', 0.1], ['postgresql', 0.2]]) {
       const [colleague] = (await call('find_colleagues', { query })).value;
       const description = "say({ type: 'complete', output: '" + query + " by " + colleague.slug + "', cost: { usd: " + usd + " } })";
       await call('delegate_subtask', { agent: colleague.slug, title: query, description, budget: { usd: 0.3 } });
     }
     await call('request_approval', { type: 'hire_agent', payload: { name: 'Tester', role: 'qa', budgetMonthlyCents: 50000 } })`,
    { assigneeAgentId: ceo.id },
  );
  const request = await pendingOn(laptop, 'hire_agent');
  await expect.poll(() => office.get(`/tasks?parentId=${task.id}&status=done`)).toHaveLength(2);
  expect(await office.get(`/tasks/${task.id}`)).toMatchObject({
    status: 'todo',
    statusReason: { code: 'waiting_person' },
  });
  expect((await office.get('/costs')).reservedUsd).toBe(0);

  const { apiKey } = await laptop.json('approval', 'approve', request.id);
  expect(await laptop.settled(task)).toMatchObject({
    status: 'done',
    output: { results: ['react by worker', 'postgresql by worker-2'], hired: true },
    costUsd: 0.03,
    totalCostUsd: 0.33,
  });
  const hired = await office.request('GET', '/agents/me', undefined, apiKey);
  expect(hired.body).toMatchObject({
    slug: 'tester',
    reportsTo: ceo.id,
    adapterType: 'script',
    budgetMonthlyCents: 50_000,
  });
  expect((await office.cli('org')).stdout).toBe(
    'ceo  general\n├─ worker  general\n├─ worker-2  general\n└─ tester  qa\n',
  );
});

test("an agent's command runs on the machine that wrote it, and elsewhere only once its owner approves exactly that", async () => {
  const author = await connectedMachine((await newPlane()).url);
  await author.createCompany();
  const other = await joinedMachine(author);
  const command = (word) => ({
    command: 'sh',
    args: ['-c', `echo ${word} $WHO`],
    env: { WHO: '{{agent.slug}}' },
  });
  const agent = await author.hire({ adapterType: 'process', adapterConfig: command('first') });
  expect((await other.run('', { assigneeAgentId: agent.id })).output).toBe('first worker');

  const onOther = () =>
    author.assign('', { assigneeAgentId: agent.id, placement: { runnerId: other.deviceId } });
  const waiting = await onOther();
  expect(waiting.statusReason.code).toBe('untrusted_command');
  expect((await other.cli('agent', 'trust', 'worker')).stderr).toMatch(/echo first[\s\S]*--yes/);
  await other.json('agent', 'trust', 'worker', '--yes');
  expect((await author.settled(waiting)).output).toBe('first worker');

  await author.api('PATCH', `/agents/${agent.id}`, { adapterConfig: command('changed') });
  await other.api('PATCH', `/agents/${agent.id}`, {
    adapterConfig: command('changed'),
    role: 'sent back as read',
  });
  const changed = await onOther();
  await expect
    .poll(async () => (await author.get(`/tasks/${changed.id}`)).statusReason?.code)
    .toBe('untrusted_command');
  expect(await author.runsOf(changed)).toMatchObject([{ outcome: 'released' }]);
});

describe('on one machine', () => {
  const mentioning = (slug) => ({
    type: 'process',
    binary: 'sh',
    args: ['-c', `echo '{"type":"comment","text":"Over to you, @${slug}"}'; echo '{"type":"complete"}'`],
  });
  const machine = sharedMachine({
    config: { adapters: { ping: mentioning('pong'), pong: mentioning('ping') } },
  });
  beforeEach(() => machine.createCompany());
  const quiet = () =>
    until(async () => (await machine.get('/tasks')).every(({ status }) => status === 'done'));

  test('two agents that mention each other for ever are stopped, and a person is told once', async () => {
    const [ping] = [
      await machine.hire({ name: 'ping', adapterType: 'ping' }),
      await machine.hire({ name: 'pong', adapterType: 'pong' }),
    ];
    const task = await machine.assign('', { assigneeAgentId: ping.id });
    expect((await pendingOn(machine, 'wake_limit')).summary).toContain(
      'woken each other 12 times over task 1',
    );
    await quiet();
    expect((await machine.get('/runs')).length).toBeLessThanOrEqual(13);
    expect((await machine.get(`/tasks/${task.id}/comments`)).length).toBe(
      (await machine.get('/runs')).length,
    );
    expect(await machine.get('/approvals')).toHaveLength(1);
  });

  test("an agent's own comment, even one that mentions it, wakes nobody", async () => {
    const agent = await machine.hire({ name: 'pong', adapterType: 'ping' });
    const task = await machine.run('', { assigneeAgentId: agent.id });
    expect(await machine.get(`/tasks/${task.id}/comments`)).toMatchObject([
      { author: { type: 'agent', id: agent.id } },
    ]);
    expect([await machine.get('/tasks'), await machine.get('/runs')].map(({ length }) => length)).toEqual([
      1, 1,
    ]);
  });

  test("a person's comment reaches a running agent, and later reopens the work with its history and files", async () => {
    const listening = machine.mailbox();
    const task = await machine.assign(`
      if (task.lastOutput) return [task.lastOutput, task.comments.map((each) => each.body), sh('cat notes')];
      sh('echo draft > notes'); ${listening.post('true')}
      return (await next('comment')).text`);
    await listening.read();
    await machine.json('task', 'comment', task.id, 'Use blue');
    expect((await machine.settled(task)).output).toBe('Use blue');
    expect(await machine.runsOf(task)).toHaveLength(1);

    await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Thanks', reopen: false });
    expect((await machine.get(`/tasks/${task.id}`)).status).toBe('done');
    await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Now green' });
    expect((await machine.settled(task)).output).toEqual([
      'Use blue',
      ['Use blue', 'Thanks', 'Now green'],
      'draft\n',
    ]);
  });

  test('a question is answered in the run if a person is quick', async () => {
    const task = await machine.assign(`
      return task.requests[0]?.decision.note ?? (await call('request_human_help', { question: 'Which colour?' })).value.note`);
    const question = await pendingOn(machine, 'question');
    expect(question.payload).toEqual({ question: 'Which colour?' });
    await machine.json('approval', 'answer', question.id, 'Blue');
    expect((await machine.settled(task)).output).toBe('Blue');
  });

  test('an agent that delegates and just exits is started again with the result; a rejected hire comes as a comment', async () => {
    await machine.hire({ name: 'Helper' });
    const task = await machine.assign(`
      if (task.subtasks.length) return [task.subtasks[0].output, task.comments[0].body];
      for (const _ of [1, 2]) await call('delegate_subtask', { agent: 'helper', title: 'Add', description: 'return 1 + 1', subtaskId: 'sum' });
      await call('request_approval', { type: 'hire_agent', payload: { name: 'Extra' }, wait: false });
      process.exit(0)`);
    await machine.json(
      'approval',
      'reject',
      (await pendingOn(machine, 'hire_agent')).id,
      '--note',
      'Not now',
    );
    expect(await machine.settled(task)).toMatchObject({
      output: [2, 'The request to hire Extra was rejected. Not now'],
      subtaskCount: 1,
      attempts: 0,
    });
  });

  test('a tool outside the policy is not listed, and is denied', async () => {
    const agent = await machine.hire({ policy: { denyTools: ['delegate_*', 'mark_complete'] } });
    const script = `return [sh('cat .company-agents/agent/TOOLS.md').includes('delegate_subtask'), (await call('delegate_subtask')).error]`;
    expect((await machine.run(script, { assigneeAgentId: agent.id })).output).toEqual([
      false,
      expect.stringMatching(/^permission_denied/),
    ]);
  });

  test('a manual heartbeat runs the standing instruction, and with none starts nothing', async () => {
    const { slug } = await machine.hire();
    expect(await machine.json('agent', 'wake', slug)).toMatchObject({ status: 'skipped' });
    await machine.json('agent', 'update', slug, '--loop', "return 'looked around'", '--heartbeat', '3600');
    const { taskId } = await machine.json('agent', 'wake', slug);
    expect((await machine.settled({ id: taskId })).output).toBe('looked around');
    expect(
      (
        await machine.request('PATCH', `/agents/${slug}`, {
          runtimeConfig: { schedule: { intervalSec: 29 } },
        })
      ).status,
    ).toBe(400);
  });

  test.each(['an API key', 'a lease token'])(
    '%s can do what an agent may, and nothing else',
    async (kind) => {
      const elsewhere = machine.companyId;
      await machine.createCompany({ budgetUsd: 10 });
      const [agent, other] = [
        await machine.hire(),
        await machine.hire({ adapterType: 'none', adapterConfig: { password: 'hunter2' } }),
      ];
      const box = machine.mailbox();
      const own = await machine.assign(`${box.post('process.env.CA_LEASE_TOKEN')} await forever()`, {
        assigneeAgentId: agent.id,
      });
      const others = await machine.assign('', { assigneeAgentId: other.id });
      const key = await machine.json('agent', 'key', 'create', agent.slug);
      const token = { 'an API key': key.token, 'a lease token': await box.read() }[kind];
      const as = (method, path, body) => machine.request(method, path, body, token);
      expect(key.token).toMatch(/^pk_agent_/);

      const request = await as('POST', '/approvals', { type: 'request', payload: { reason: 'May I?' } });
      for (const call of [
        ['GET', ''],
        ['GET', '/budgets'],
        ['PATCH', `/tasks/${own.id}`, { priority: 'high' }],
        ['POST', `/tasks/${own.id}/comments`, { body: 'On it' }],
        ['POST', '/tasks', { title: 'Part', assigneeAgentId: other.id, parentId: own.id }],
        ['POST', '/cost-events', { agentId: agent.id, costCents: 1 }],
        ['POST', '/agents/me/heartbeat'],
      ]) {
        expect([call, (await as(...call)).status < 300]).toEqual([call, true]);
      }
      expect(JSON.stringify((await as('GET', '/agents')).body)).not.toContain('hunter2');
      expect((await as('GET', '/tasks')).body.map(({ title }) => title)).toEqual(['Part', 'A task']);

      for (const call of [
        ['POST', `/approvals/${request.body.id}/approve`],
        [
          'POST',
          `/approvals/${request.body.id}/decision`,
          { status: 'approved', decision: { approved: true, note: '' } },
        ],
        ['POST', '/approvals', { type: 'request', payload: {}, requestedByAgentId: other.id }],
        ['PUT', '/budgets', { scope: 'company', scopeId: machine.companyId, usd: 99 }],
        ['PUT', '/budgets', { scope: 'agent', scopeId: agent.id, usd: 99 }],
        ['PATCH', `/agents/${agent.id}`, { taskBudgetUsd: 99 }],
        ['PATCH', `/tasks/${own.id}`, { budgetUsd: 99 }],
        ['POST', '/tasks', { title: 'Dear', assigneeAgentId: agent.id, budgetUsd: 99 }],
        ['POST', `/agents/${agent.id}/keys`],
        ['DELETE', `/agents/${agent.id}/keys/${key.id}`],
        ['POST', '/agents', { name: 'Friend' }],
        ['PUT', `/agents/${agent.id}/trust`, { digest: 'x' }],
        ['GET', `/tasks/${others.id}`],
        ['POST', '/cost-events', { agentId: other.id, costCents: 1 }],
        ['GET', `/api/companies/${elsewhere}`],
        ['GET', `/api/companies/${elsewhere}/tasks`],
      ]) {
        expect([call, (await as(...call)).status]).toEqual([call, expect.toBeOneOf([401, 402, 403])]);
      }

      expect((await as('PATCH', `/tasks/${own.id}`, { status: 'done', output: 'by REST' })).status).toBe(200);
      expect(await machine.settled(own)).toMatchObject({ status: 'done', output: 'by REST' });
      await machine.json('agent', 'key', 'revoke', agent.slug, key.id);
      expect((await as('GET', '')).status).toBe(401);
      expect(JSON.stringify(await machine.json('agent', 'key', 'list', agent.slug))).not.toContain(key.token);
    },
  );
});
