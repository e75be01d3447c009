import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { billing, billOf } from '../../support/billing.ts';
import { claudeEnv, newModel } from '../../support/claude.ts';
import { newMachine } from '../../support/fixtures.ts';
import { KEY, LOOK_FOR_KEY } from '../../support/metered.ts';

async function start(modelOptions, { env = {}, config = {}, before = (_machine) => {} } = {}) {
  const model = await newModel(modelOptions);
  const machine = newMachine({
    config: typeof config === 'function' ? config(model) : config,
    env: { ...claudeEnv(model), ...env },
  });
  before(machine);
  await machine.up();
  await machine.createCompany();
  const run = async (agent = {}, task = {}) => {
    const { id } = await machine.hire({ adapterType: 'claude-code', ...agent });
    return machine.run('Write hello.txt', { assigneeAgentId: id, ...task });
  };
  return { model, machine, run };
}

function addHelper({ dir }) {
  mkdirSync(join(dir, '.claude'));
  writeFileSync(join(dir, '.claude/settings.json'), JSON.stringify({ apiKeyHelper: `echo ${KEY}` }));
}

const isSubagent = (body) => JSON.stringify(body.messages[0]).includes('Look around');
const SEARCH = [
  { name: 'ToolSearch', args: { query: 'select:WebSearch' } },
  { name: 'WebSearch', args: { query: 'quokkas' } },
];

test('with a subagent, a search and an apiKeyHelper, the ledger equals the bill and no shell finds the key', async () => {
  const delegate = {
    name: 'Agent',
    args: { description: 'Look', prompt: 'Look around', model: 'haiku', run_in_background: false },
  };
  const steps = (n, body) =>
    (isSubagent(body) ? ['shell'] : body.tools.length > 1 ? [delegate, ...SEARCH, 'mcp'] : [])[n - 1];
  const { model, machine, run } = await start(
    { steps, cmd: LOOK_FOR_KEY, billing: billing() },
    {
      env: { ANTHROPIC_API_KEY: '', ANTHROPIC_DEFAULT_HAIKU_MODEL: 'claude-haiku-4-5' },
      config: { sandbox: { allowHosts: [] } },
      before: addHelper,
    },
  );
  const task = await run();
  expect(task).toMatchObject({ status: 'done', costUsd: billOf(model) });
  const [{ id, ...ended }] = await machine.runsOf(task);
  expect(ended).toMatchObject({ metering: 'metered', usage: model.served() });
  expect(model.calls.filter(({ body }) => isSubagent(body))).toMatchObject(
    Array(2).fill({ model: expect.stringContaining('haiku') }),
  );
  expect(model.calls.filter(({ usage }) => usage.searches)).toHaveLength(1);
  expect(model.calls[0].headers['x-api-key']).toBe(KEY);
  expect((await machine.get(`/runs/${id}/patch`)).match(/^\+[^+].*/gm)).toEqual(['+CA_TASK_ID']);
});

// Long answers keep this quick. `METER=long` makes them short, and adds the dearest Opus.
const LONG = process.env.METER === 'long';
test.each(['claude-sonnet-4-6', 'claude-opus-5-5', ...(LONG ? ['claude-opus-4-6'] : [])])(
  '%s, with a warm cache and 30,000 tokens of context, uses at least 85 percent of the default budget',
  async (name) => {
    const steps = (n) => ({ name: 'Bash', args: { command: `echo ${n} >> loop.txt` } });
    const { model, run } = await start({
      steps,
      billing: billing({ context: 30_000, warm: true, output: LONG ? 400 : 3000 }),
    });
    const task = await run({ model: name });
    expect(task).toMatchObject({
      status: 'blocked',
      statusReason: { code: 'budget_task' },
      costUsd: billOf(model),
    });
    expect(task.costUsd).toSatisfy((usd) => usd >= 0.85 * 1.5 && usd <= 1.5);
    if (LONG) console.log(name, task.costUsd);
  },
);

test('a search that the budget cannot cover is never sent, and a top-up resumes the conversation', async () => {
  const script = [...SEARCH, 'mcp'];
  const { model, machine, run } = await start({ steps: () => script.shift(), billing: billing() });
  const task = await run({}, { budgetUsd: 0.3 });
  expect(await machine.runsOf(task)).toMatchObject([{ outcome: 'budget', costUsd: billOf(model) }]);
  expect(model.calls.filter(({ usage }) => usage.searches)).toEqual([]);
  const [request] = await machine.json('approval', 'list');
  await machine.json('approval', 'approve', request.id);
  expect(await machine.settled(task, ['done'])).toMatchObject({ costUsd: billOf(model) });
  expect(JSON.stringify(model.calls.at(-1).body)).toContain('Step 1.');
});

test("an agent's tasks share their tools and system prompt, to which we add under 10 kB", async () => {
  const { model, machine } = await start({ steps: [] }, { env: { ANTHROPIC_MODEL: 'claude-haiku-4-5' } });
  const { id: assigneeAgentId } = await machine.hire({ adapterType: 'claude-code' });
  for (const title of ['Count the sheep in the field', 'Write a haiku about the rain'])
    await machine.run(title, { title, assigneeAgentId });
  const [first, second] = model.calls.map(({ body: { model, system, tools } }) => ({ model, system, tools }));
  expect(second).toEqual(first);
  expect(first.model).toBe('claude-haiku-4-5');
  expect(JSON.stringify(model.calls[0].body)).not.toMatch(/auto memory|\/memory\//i);
  const ours = [
    first.tools.filter(({ name }) => name.startsWith('mcp__company__')),
    first.system.at(-1).text.match(/# Worker\n[\s\S]*/)[0],
    JSON.stringify(model.calls[0].body.messages).match(/# Count the sheep.*?this run is/)[0],
  ];
  expect(JSON.stringify(ours).length).toSatisfy((bytes) => bytes > 4000 && bytes < 10_000);
  if (LONG) console.log('added', JSON.stringify(ours).length);
});

test('on a subscription login the run is reported, has no subagents, and books its searches', async () => {
  const steps = (n, body) => (body.tools.length > 1 ? [...SEARCH, 'mcp'] : [])[n - 1];
  const env = { ANTHROPIC_API_KEY: '', CLAUDE_CODE_OAUTH_TOKEN: 'sk-ant-oat01-dummy-login' };
  const { model, machine, run } = await start({ steps, billing: billing() }, { env });
  const task = await run();
  expect(await machine.runsOf(task)).toMatchObject([
    { outcome: 'completed', metering: 'reported', meteringReason: 'login', usage: model.served() },
  ]);
  expect(task.costUsd).toBeCloseTo(billOf(model), 5);
  expect(model.calls.filter(({ usage }) => usage.searches)).toHaveLength(1);
  expect(model.calls[0].body.tools.map(({ name }) => name)).not.toContain('Agent');
});

test("a provider's own 402 asks for credit, costs nothing and is no rate limit", async () => {
  const { machine, run } = await start({ mode: '402', errorMessage: 'Payment required' });
  const task = await run();
  expect(task).toMatchObject({ status: 'failed', costUsd: 0, error: expect.stringContaining('Add credit') });
  expect(await machine.runsOf(task)).toHaveLength(1);
});

test('an apiKeyHelper works with the meter off too', async () => {
  const { model, run } = await start(
    { steps: [] },
    { env: { ANTHROPIC_API_KEY: '' }, config: { meter: 'off' }, before: addHelper },
  );
  expect((await run()).status).toBe('done');
  expect(model.calls[0].headers['x-api-key']).toBe(KEY);
});

test('an expired login says to sign in again', async () => {
  const claudeAiOauth = { accessToken: 'sk-ant-oat01-dummy-login', expiresAt: 1, scopes: ['user:inference'] };
  const before = ({ dir }) => {
    mkdirSync(join(dir, '.claude'));
    writeFileSync(
      join(dir, '.claude/.credentials.json'),
      JSON.stringify({ claudeAiOauth: { ...claudeAiOauth, refreshToken: '' } }),
    );
  };
  // Only the scripted model is in reach, so it cannot try to renew the login.
  const config = ({ url }) => ({ sandbox: { allowHosts: [new URL(url).host] } });
  const refusal = { mode: '401', errorMessage: 'OAuth token has expired.' };
  const { machine, run } = await start(refusal, { env: { ANTHROPIC_API_KEY: '' }, config, before });
  expect(await machine.runsOf(await run())).toMatchObject([
    { outcome: 'auth', error: expect.stringContaining('to sign in') },
  ]);
});
