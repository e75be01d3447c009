import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { billing, billOf, limitOf } from '../../support/billing.ts';
import { newModel } from '../../support/claude.ts';
import { connectedMachine, newMachine, newPlane } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { ASK, KEY, meteredScripts } from '../../support/metered.ts';
import { TestRepository } from '../../support/repositories.ts';
import { startWiretap } from '../../support/wiretap.ts';

async function start(modelOptions, company = {}) {
  const model = await newModel(modelOptions);
  const machine = await newMachine(meteredScripts(model.url)).up();
  await machine.createCompany(company);
  return { model, machine };
}

test('every format is booked once by its own usage, the agent never holds the key, and its token ends with the run', async () => {
  const { model, machine } = await start({ billing: billing() });
  const box = machine.mailbox();
  const task = await machine.run(`${ASK}
    const statuses = [];
    for (const format of ['anthropic', 'responses', 'chat', 'gemini'])
      for (const stream of [false, true]) statuses.push((await ask(format, { stream })).status);
    say({ type: 'progress', summary: 'asked', cost: { model: 'gpt-5', inputTokens: 5000, extras: [{ usd: 0.25 }] } });
    const gateway = await fetch(env.CA_API_URL + '/api/companies/' + env.CA_COMPANY_ID + '/agents/me', { headers: bearer });
    ${box.post('env')}
    return { statuses, gateway: gateway.status };`);

  expect(task.output).toEqual({ statuses: Array(8).fill(200), gateway: 401 });
  expect(task.costUsd).toBeCloseTo(billOf(model) + 0.25, 6);
  const [run] = await machine.json('run', 'list');
  expect(run).toMatchObject({ metering: 'metered', meteringReason: 'api_key', usage: model.served() });
  for (const { headers } of model.calls) expect(JSON.stringify(headers)).toContain(KEY);
  const env = await box.read();
  expect(JSON.stringify([env, await machine.logOf(run.id), machine.output])).not.toContain(KEY);
  const late = await fetch(`${env.ANTHROPIC_BASE_URL}/v1/messages`, {
    method: 'POST',
    headers: { 'x-api-key': env.ANTHROPIC_API_KEY },
  });
  expect(late.status).toBe(401);
  expect((await machine.json('doctor')).checks).toContainEqual(
    expect.objectContaining({ name: 'meter script', detail: expect.stringContaining('Cost is metered') }),
  );

  const limited = await machine.json(
    'agent',
    'hire',
    '--adapter',
    'script',
    '--name',
    'Frugal',
    '--models',
    'gpt-*',
  );
  const answers = await machine.run(`${ASK} return [await ask('anthropic'), await ask('chat')]`, {
    assigneeAgentId: limited.id,
  });
  expect(answers.output).toMatchObject([
    { status: 403, text: expect.stringContaining('It may use: gpt-*') },
    { status: 200 },
  ]);
  const unmetered = await machine.hire({ adapterType: 'example', policy: { models: ['gpt-*'] } });
  expect((await machine.run('', { assigneeAgentId: unmetered.id })).error).toContain(
    'only the meter can enforce',
  );
});

test('eight calls at once for ever, each billed at its output limit, stop between $0.85 and $1.00 of $1.00', async () => {
  let output: number | string = 'limit';
  const { model, machine } = await start({
    billing: { count: billing().count, usage: (...request) => billing({ output }).usage(...request) },
  });
  // The last of these is cut by the meter's lower limit, and the provider says so.
  // One call is answered before the others arrive, as it may be with a quick provider.
  for (const [maxTokens, wanted] of [
    [4000, 'limit'],
    [32_000, 'limit'],
    [32_000, 32_000],
  ]) {
    [output, model.calls.length] = [wanted, 0];
    const task = await machine.run(
      `${ASK} globalThis.stubborn = true;
      await Promise.all(Array.from({ length: 8 }, async (_, index) => {
        while (index && !JSON.parse(require('fs').readFileSync('.company-agents/budget.json')).spent.usd) await sleep(5);
        for (;;) await ask('anthropic', { stream: true, max_tokens: ${maxTokens} });
      }));`,
      { budgetUsd: 1 },
    );
    expect(task).toMatchObject({
      status: 'blocked',
      statusReason: { code: 'budget_task' },
      costUsd: billOf(model),
    });
    expect(billOf(model)).toSatisfy((usd) => usd >= 0.85 && usd <= 1);
    expect(await machine.runsOf(task)).toMatchObject([{ outcome: 'budget' }]);
  }
});

test('an answer that the lowered limit cuts ends the run as budget, and a top-up lets it finish', async () => {
  const { model, machine } = await start({ billing: billing({ output: 20_000 }) });
  const task = await machine.run(`${ASK} await ask('gemini', { stream: true }); return 'done'`, {
    budgetUsd: 0.3,
  });
  expect(task).toMatchObject({ status: 'blocked', statusReason: { code: 'budget_task' } });
  expect(limitOf(model.calls[0].body) * 9).toSatisfy((micros) => micros > 90_000 && micros <= 100_000);
  const [request] = await machine.json('approval', 'list');
  await machine.json('approval', 'approve', request.id);
  expect(await machine.settled(task, ['done'])).toMatchObject({ costUsd: billOf(model) });
  expect(await machine.runsOf(task)).toMatchObject([{ outcome: 'budget' }, { outcome: 'completed' }]);

  const heedless = await machine.run(
    `${ASK} void ask('gemini');
    while (!JSON.parse(require('fs').readFileSync('.company-agents/budget.json')).spent.usd) await sleep(5);
    return 'done'`,
    { budgetUsd: 0.3 },
  );
  expect(heedless.status).toBe('blocked');
  expect(await machine.runsOf(heedless)).toMatchObject([
    { outcome: 'budget', error: expect.stringContaining("a third of the task's budget") },
  ]);
});

test('a call that was under way when the runner was killed is booked at its reservation, before the task runs again', async () => {
  const { model, machine } = await start({
    billing: billing(),
    beforeAnswer: () => model.calls.length === 1 && new Promise(() => {}),
  });
  const task = await machine.assign(`${ASK} await ask('anthropic'); return 'done'`);
  await until(() => model.calls.length);
  await machine.stop('SIGKILL');
  await machine.up();
  await machine.settled(task, ['done']);
  const [second, first] = await machine.get('/cost-events');
  expect([first, second]).toMatchObject([{ estimated: true, outputTokens: 1000 }, { estimated: false }]);
  expect((await machine.runsOf(task))[1].budgetUsd).toBeCloseTo(1.5 - first.costUsd, 6);
  expect(readdirSync(join(machine.instance, 'data/open-calls', machine.companyId))).toEqual([]);
});

test("a frozen run's call waits for its lease, and one whose lease is lost is never sent", async () => {
  const tap = await startWiretap((await newPlane()).url);
  const model = await newModel({ billing: billing() });
  const machine = await connectedMachine(tap.url, meteredScripts(model.url));
  await machine.createCompany({ settings: { leaseTtlSec: 3 } });
  const box = machine.mailbox();
  const task = await machine.assign(`globalThis.stubborn = true; ${box.post('process.env')} await forever()`);
  const env = await box.read();
  const isFrozen = () =>
    readFileSync(join(machine.instance, 'data/runs', task.lastRunId, 'log.jsonl'), 'utf8').includes('Frozen');
  const call = (path, init) =>
    fetch(`${env.OPENAI_BASE_URL}${path}`, {
      headers: { authorization: `Bearer ${env.OPENAI_API_KEY}` },
      ...init,
    });
  const ask = () => call('/responses', { method: 'POST', body: '{"model":"gpt-5","input":"Hello"}' });

  tap.cut();
  await until(isFrozen);
  const waiting = ask();
  // A refusal needs no lease, so once it is back the call before it has had its turn.
  expect((await call('/files')).status).toBe(404);
  expect(model.calls).toEqual([]);
  tap.restore();
  expect((await waiting).status).toBe(200);

  await machine.api('POST', `/tasks/${task.id}/cancel`);
  await until(async () => (await call('/models')).status !== 404);
  expect((await ask()).status).toBeOneOf([400, 401]);
  expect(model.calls).toHaveLength(1);
});

test('money that a call has reserved is not given to a subtask', async () => {
  const answer = Promise.withResolvers();
  const { model, machine } = await start({
    billing: billing({ output: 'limit' }),
    beforeAnswer: () => answer.promise,
  });
  const helper = await machine.hire({ adapterType: 'example' });
  const box = machine.mailbox();
  const task = await machine.assign(
    `${ASK} ${box.post('env')} await ask('anthropic', { max_tokens: 20000 }); await forever()`,
    { budgetUsd: 1 },
  );
  const env = await box.read();
  await until(() => model.calls.length);
  const asAgent = (path, body) =>
    fetch(`${env.CA_API_URL}/api/companies/${env.CA_COMPANY_ID}${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${env.CA_LEASE_TOKEN}`, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  const delegated = asAgent('/tasks', {
    title: 'Help',
    parentId: task.id,
    assigneeAgentId: helper.id,
    budgetUsd: 0.8,
  });
  // This request starts later, so once it is back the first has had its turn.
  expect((await asAgent('/agents/me')).status).toBe(200);
  answer.resolve();
  expect(await (await delegated).json()).toMatchObject({ error: { code: 'budget_exceeded' } });
});

test("a repository's commands cannot read the key in their agent's settings", async () => {
  const machine = await newMachine({ env: { CODEX_BIN: '/bin/false' } }).up();
  await machine.createCompany({ settings: { maxAttempts: 1 } });
  mkdirSync(join(machine.dir, '.codex'));
  writeFileSync(join(machine.dir, '.codex/auth.json'), JSON.stringify({ OPENAI_API_KEY: KEY }));
  const task = await machine.run('', {
    assigneeAgentId: (await machine.hire({ adapterType: 'codex' })).id,
    work: { repository: new TestRepository(machine).url, setup: 'tr a-z- A-Z_ < ~/.codex/auth.json; exit 1' },
  });
  const seen = JSON.stringify(await machine.logOf(task.lastRunId));
  expect(seen).toContain('OPENAI_API_KEY');
  expect(seen).not.toContain('DUMMY_KEY');
});
