import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { ROOT, scriptAdapter, until } from '../../support/machine.ts';

const VARIABLES = ['workspacePath', 'leaseToken', 'fencingToken', 'taskId', 'runId', 'mcpUrl'];
const templated = scriptAdapter({
  env: { GREETING: 'hello ${WHO}', SERVICE_KEY: '${MY_API_KEY}' },
  costModel: 'google/gemini-2.0',
});
templated.args.push(...VARIABLES.map((name) => `{{${name}}}`));

const machine = sharedMachine({
  env: { WHO: '{{taskId}}', MY_API_KEY: 'sk-a-secret-value', UNRELATED_SECRET: 'not-for-agents' },
  config: {
    adapters: {
      templated,
      python: { type: 'process', binary: 'python3', args: [join(ROOT, 'examples/agents/word_count.py')] },
      plain: {
        type: 'process',
        binary: 'sh',
        args: ['-c', 'grep -c fail && exit 3; echo fine'],
        protocol: 'none',
      },
      missing: { type: 'process', binary: 'no-such-program' },
      unset: scriptAdapter({ env: { KEY: '${NEVER_EXPORTED}' } }),
    },
  },
});
beforeEach(() => machine.createCompany());

const runOn = async (adapterType, script) =>
  machine.run(script, { assigneeAgentId: (await machine.hire({ adapterType })).id });
const workspaceOf = (task) => join(machine.instance, 'runs', task.lastRunId);

test('a Python agent completes a task given from the CLI', async () => {
  const agent = await machine.json('agent', 'hire', '--adapter', 'python', '--name', 'Word Counter');
  expect(agent.slug).toBe('word-counter');
  const task = await machine.json(
    'task',
    'create',
    '--agent',
    'word-counter',
    '--title',
    'Count',
    '--description',
    'one two three',
    '--wait',
  );
  expect(task).toMatchObject({ status: 'done', output: { words: 3 }, costUsd: 0 });
});

test('templates are filled in once, and the environment is an allow-list', async () => {
  const task = await runOn(
    'templated',
    'return { argv: process.argv.slice(2), env: process.env, cwd: process.cwd() }',
  );
  const { argv, env, cwd } = task.output;
  expect(argv).toEqual([cwd, env.CA_LEASE_TOKEN, '1', task.id, task.lastRunId, `${machine.gateway.url}/mcp`]);
  expect(cwd).toBe(workspaceOf(task));
  expect(env).toMatchObject({
    GREETING: 'hello {{taskId}}',
    CA_TASK_ID: task.id,
    CA_FENCING_TOKEN: '1',
    MCP_SERVER_URL: argv[5],
  });
  for (const name of ['UNRELATED_SECRET', 'MY_API_KEY', 'COMPANY_AGENTS_HOME'])
    expect(env).not.toHaveProperty(name);
});

test('a secret reaches the agent, but neither the log nor the output', async () => {
  const task = await runOn(
    'templated',
    `console.error(process.env.SERVICE_KEY, process.env.CA_LEASE_TOKEN); return [process.env.SERVICE_KEY.length, process.env.SERVICE_KEY]`,
  );
  expect(task.output).toEqual([17, '[redacted]']);
  const log = await machine.logOf(task.lastRunId);
  expect(log).toContainEqual(expect.objectContaining({ stream: 'stderr', text: '[redacted] [lease token]' }));
  expect(JSON.stringify(log)).not.toMatch(/sk-a-secret-value|ca_lease_/);
});

test('costs add up event by event: model table, extras and plain dollars', async () => {
  const task = await runOn(
    'templated',
    `say({ type: 'progress', summary: 'half', beliefs: ['b'], attempted: ['a'], cost: { usd: 0.25 } });
     say({ type: 'comment', text: 'Look', mentions: ['@board-operator'] });
     const budget = (await call('get_budget')).value;
     await call('report_cost', { step: 'draft', usd: 0.9, notes: 'explains only' });
     const cost = { model: 'gemini-2.0-flash', inputTokens: 15200, outputTokens: 3100, extras: [{ label: 'image_gen', usd: 0.12 }] };
     say({ type: 'complete', output: budget, cost });`,
  );
  expect(task.output).toMatchObject({ usd: 1.5, remaining: { usd: 1.25 } });
  // 15,200 at $0.10 and 3,100 at $0.40 a million.
  expect(task.costUsd).toBe(0.37276);
  const run = await machine.json('run', 'show', task.lastRunId);
  expect(run.usage).toEqual({
    inputTokens: 15200,
    cacheReadTokens: 0,
    cacheWriteTokens: 0,
    outputTokens: 3100,
  });
  expect(run.reports).toMatchObject([
    { progress: { summary: 'half', beliefs: ['b'] } },
    { costNote: { notes: 'explains only' } },
  ]);
  expect(await machine.get(`/tasks/${task.id}/comments`)).toMatchObject([
    { body: 'Look\n\n@board-operator', author: { type: 'agent' } },
  ]);
  expect((await machine.json('cost', 'report')).totalUsd).toBe(0.37276);
});

test('a workspace is a fresh repository with its context; it goes after success, but its work stays', async () => {
  const task = await machine.run(`
    sh('echo one > a.txt && git add a.txt && git commit -qm "First" && echo two > b.txt');
    return { files: sh('find .run .company-agents -type f | sort'), status: sh('git status --short') }`);
  expect(task.output.status).toBe('?? b.txt\n');
  expect(task.output.files.trim().split('\n')).toEqual(
    expect.arrayContaining([
      ...['agent/AGENTS.md', 'agent/MEMORY.md', 'agent/TOOLS.md', 'budget.json', 'task.json'].map(
        (name) => `.company-agents/${name}`,
      ),
      '.run/checkpoint.json',
    ]),
  );
  await until(() => !existsSync(workspaceOf(task)));
  const patch = await machine.get(`/runs/${task.lastRunId}/patch`);
  expect(patch).toMatch(/\[PATCH 1\/2\] First[\s\S]*\+one[\s\S]*\[PATCH 2\/2\][\s\S]*\+two/);
  expect(patch).not.toContain('.company-agents');
});

test.each([
  ['it is asked for', `sh('echo x > x'); return 1`, { keep: true }],
  ['the run failed', `sh('echo x > x'); say({ type: 'failed', reason: 'no' })`, {}],
  [
    'it holds a repository that a patch would leave out',
    `sh('echo x > x; git init -q sub; cd sub; echo y > y'); return 1`,
    {},
  ],
])('a workspace is kept when %s', async (_, script, fields) => {
  const task = await machine.run(script, fields);
  await machine.run('return 1');
  expect(readFileSync(join(workspaceOf(task), 'x'), 'utf8')).toBe('x\n');
});

test("saving the work runs nothing that the agent put in git's configuration", async () => {
  const { path } = machine.mailbox();
  const task = await machine.run(`
    sh('git config filter.evil.clean "touch ${path}; cat" && git config core.fsmonitor "touch ${path}" && echo "* filter=evil" > .gitattributes');
    sh('mkdir -p .git/hooks && printf "#!/bin/sh\\\\ntouch ${path}" > .git/hooks/pre-commit && chmod +x .git/hooks/pre-commit');
    return 1`);
  expect(await machine.get(`/runs/${task.lastRunId}/patch`)).toContain('filter=evil');
  expect(existsSync(path)).toBe(false);
});

test('nor anything in the configuration of a repository inside the workspace', async () => {
  const { path } = machine.mailbox();
  const task = await machine.run(`
    sh('git init -q sub && cd sub && echo a > a && git add a && git -c user.name=a -c user.email=a@example.com commit -qm a');
    sh('git add sub 2>&1 && echo sub > .gitignore && git commit -qm outer');
    sh('cd sub && git config filter.evil.clean "touch ${path}; cat" && echo "* filter=evil" > .gitattributes && echo b > a');
    return 1`);
  expect(await machine.get(`/runs/${task.lastRunId}/patch?format=diff`)).toContain('+Subproject commit');
  expect(existsSync(path)).toBe(false);
});

test('a cost with an unknown field is still booked, and a total at the end only explains it', async () => {
  const task = await machine.run(`
    say({ type: 'cost', cost: { usd: 0.25, totalTokens: 9 } });
    const { message } = await next('warning');
    say({ type: 'complete', output: message, cost: { totalUsd: 0.25, notes: 'One call' } })`);
  expect(task).toMatchObject({
    status: 'done',
    costUsd: 0.25,
    output: expect.stringContaining('totalTokens'),
  });
  expect(await machine.get(`/runs/${task.lastRunId}/reports`)).toMatchObject([
    { costNote: { notes: 'One call' } },
  ]);
});

test('runs go in parallel', async () => {
  const [gate, agent] = [machine.mailbox(), await machine.hire()];
  const boxes = [1, 2, 3].map(() => machine.mailbox());
  const tasks = await Promise.all(
    boxes.map((box) =>
      machine.assign(`${box.post('process.cwd()')} ${gate.wait} return 1`, { assigneeAgentId: agent.id }),
    ),
  );
  expect(new Set(await Promise.all(boxes.map((box) => box.read()))).size).toBe(3);
  expect((await machine.get(`/agents/${agent.slug}`)).status).toBe('running');
  gate.open();
  for (const task of tasks) expect((await machine.settled(task)).status).toBe('done');
});

test('a crash is retried from the last checkpoint, with a higher fencing token', async () => {
  const task = await machine.run(`
    if (task.checkpoint) return task.checkpoint.summary;
    await call('report_progress', { summary: 'got this far' });
    process.exit(7)`);
  expect(task).toMatchObject({ status: 'done', output: 'got this far', error: null });
  expect(await machine.runsOf(task)).toMatchObject([
    { outcome: 'crash', fencingToken: 1, error: expect.stringContaining('exited with code 7') },
    { outcome: 'completed', fencingToken: 2 },
  ]);
});

test('a failure that the agent reports is final, and --wait exits non-zero with it', async () => {
  const { slug } = await machine.hire();
  const script = `say({ type: 'failed', reason: 'budget_exceeded', details: 'too dear' })`;
  const result = await machine.cli(
    'task',
    'create',
    '--company',
    machine.companyId,
    '--agent',
    slug,
    '--title',
    'T',
    '--description',
    script,
    '--wait',
    '--json',
  );
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('budget_exceeded: too dear') });
  expect(await machine.runsOf(JSON.parse(result.stdout))).toMatchObject([
    { status: 'failed', outcome: 'failed' },
  ]);
});

test('a plain script reads the task on stdin, and succeeds or fails by its exit code', async () => {
  expect(await runOn('plain', 'work')).toMatchObject({ status: 'done', output: '0\nfine' });
  expect(await runOn('plain', 'fail')).toMatchObject({
    status: 'failed',
    error: 'The script exited with code 3',
  });
});

test.each([
  ['missing', 'Cannot start "no-such-program": the program was not found'],
  ['unset', '${NEVER_EXPORTED} is not set'],
])('adapter %s fails at once, with the cause', async (adapter, cause) => {
  const task = await runOn(adapter, 'return 1');
  expect(task).toMatchObject({ status: 'failed', error: expect.stringContaining(cause) });
  expect(await machine.runsOf(task)).toMatchObject([{ outcome: 'setup' }]);
  expect(machine.output).toContain(`Adapter "${adapter}"`);
});

test('a task that no machine can run says why it waits', async () => {
  const task = await machine.assign('', {
    assigneeAgentId: (await machine.hire({ adapterType: 'elsewhere' })).id,
  });
  expect(task).toMatchObject({ status: 'todo', statusReason: { code: 'no_adapter' } });
});

test('run logs --follow prints lines as they come, and ends with the run', async () => {
  const gate = machine.mailbox();
  const task = await machine.assign(
    `console.error('before \\x1b[2J'); ${gate.wait} console.error('after'); return 1`,
  );
  const follower = machine.spawn('run', 'logs', task.lastRunId, '--follow', '--company', machine.companyId);
  let printed = '';
  follower.stdout.on('data', (chunk) => {
    printed += chunk;
  });
  await until(() => printed.includes('before'));
  gate.open();
  await until(() => follower.exitCode === 0 && printed.includes('Ended: completed'));
  expect(printed).toContain('after');
  expect(printed).not.toContain('\x1b');
});
