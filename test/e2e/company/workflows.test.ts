import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { apply, deliver, git, newRepository, reached, start, step } from '../../support/workflows.ts';

const machine = sharedMachine({}, '--runs-dir', 'elsewhere');
const cli = (...args) => machine.cli(...args, '--company', machine.companyId);
const folderOf = ({ workspaceId }) => join(machine.dir, 'elsewhere', workspaceId);
const prune = () => machine.api('POST', '/api/machine/prune');
const outputs = ({ steps }) => steps.map(({ output }) => output);

let worker = {};
beforeEach(async () => {
  await machine.createCompany();
  worker = await machine.hire();
});

test('a file is applied and run with inputs, files and conditions, and its work outlives its workspace', async () => {
  const source = `name: Flow
files: [brief.md]
inputs: { count: { type: number } }
budget: { monthly: 9 }
steps:
  - id: draft
    agent: worker
    prompt: |
      sh('cat .company-agents/inputs/brief.md > draft.md');
      await call('mark_complete', { output: { doubled: {{inputs.count}} * 2 }, summary: 'Drafted' });
  - { id: never, agent: worker, if: steps.draft.output.doubled > 100, prompt: return 1 }
  - id: read
    agent: worker
    prompt: return [sh('cat draft.md'), {{steps.draft.output.doubled}}, task.workflow.steps.draft]
`;
  writeFileSync(join(machine.dir, 'brief.md'), 'A brief');
  writeFileSync(join(machine.dir, 'bad.yaml'), source.replace('agent: worker', 'agent: nobody'));
  expect(await cli('workflow', 'apply', 'bad.yaml')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('bad.yaml:7: There is no agent'),
  });
  expect(await machine.get('/workflows')).toEqual([]);

  writeFileSync(join(machine.dir, 'flow.yaml'), `\uFEFF${source.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await machine.json('workflow', 'apply', 'flow.yaml')).toMatchObject({
    slug: 'flow',
    version: 1,
    webhooks: [],
  });
  expect((await machine.json('workflow', 'apply', 'flow.yaml')).version).toBe(1);
  await expect(start(machine, { inputs: { count: 'many' } })).rejects.toThrow('must be a number');

  const { stdout, stderr } = await cli('workflow', 'run', 'flow', '--input', 'count=21', '--wait', '--json');
  const run = JSON.parse(stdout);
  expect(stderr).toMatch(/draft: done\n(.*\n)*read: done/);
  expect(run.steps.map(({ status }) => status)).toEqual(['done', 'skipped', 'done']);
  expect(run.steps[2].output).toMatchObject([
    'A brief',
    42,
    { summary: 'Drafted', changedFiles: ['draft.md'] },
  ]);
  expect((await machine.get('/tasks')).map(({ title }) => title)).toEqual(['Flow: read', 'Flow: draft']);
  expect((await cli('budget', 'set', 'workflow', 'flow', '--usd', '3')).stdout).toMatch(
    /workflow flow +month +\$3/,
  );

  await until(() => !existsSync(folderOf(run)));
  expect(await machine.get(`/workspaces/${run.id}/patch`)).toMatch(
    /Subject: \[PATCH\] Flow: draft(.*\n)+\+A brief/,
  );
});

test('parallel steps work apart and are merged, and one that conflicts is tried again on top of the other', async () => {
  const [left, right] = [machine.mailbox(), machine.mailbox()];
  const side = (name, mine, theirs) =>
    step(
      name,
      `sh('echo ${name} > ${name}; echo ${name} >> both'); ${mine.post('1')} ${theirs.wait} return sh('ls');`,
      { needs: [] },
    );
  await apply(machine, {
    steps: [
      side('left', left, right),
      side('right', right, left),
      step('join', "return sh('ls; sort both')", { needs: ['left', 'right'] }),
    ],
  });
  const run = await reached(machine, await start(machine));
  expect(outputs(run)[2]).toBe('both\nleft\nright\nleft\nright\n');
  expect(
    outputs(run)
      .slice(0, 2)
      .filter((listing) => listing.split('\n').length === 3),
  ).toHaveLength(1);
  const conflicts = (await machine.get('/runs')).filter(({ outcome }) => outcome === 'workspace');
  expect(conflicts.map(({ error }) => error)).toEqual([expect.stringContaining('same lines of both')]);
});

test('a push that is refused is tried again without running the agent again', async () => {
  const repository = newRepository(machine);
  writeFileSync(
    join(repository, 'hooks/pre-receive'),
    '#!/bin/sh\n[ -e refused ] || { touch refused; exit 1; }\n',
    { mode: 0o755 },
  );
  await apply(machine, { repository, steps: [step('edit', "sh('echo more >> app.js'); return 'edited'")] });
  const run = await reached(machine, await start(machine));
  expect((await machine.get('/runs')).map(({ outcome }) => outcome)).toEqual(['completed', 'workspace']);
  expect([outputs(run), git(repository, 'show', `${run.steps[0].checkpoint.branch}:app.js`)]).toEqual([
    ['edited'],
    'broken\nmore',
  ]);

  await until(() => !existsSync(folderOf(run)));
  expect((await machine.get(`/workspaces/${run.id}`)).commits.map(({ subject }) => subject)).toEqual([
    'Flow: edit',
    'Add the app',
  ]);
});

test('a step that runs past its timeout fails, and its run can be rolled back and resumed', async () => {
  await apply(machine, { steps: [step('hang', 'await forever()', { timeout: 1, retries: 0 })] });
  expect((await reached(machine, await start(machine))).statusReason.code).toBe('timeout');

  await apply(machine, {
    steps: [
      step('good', "sh('touch good'); return 1"),
      step('bad', "sh('touch bad'); return 1"),
      step('check', "if (require('fs').existsSync('bad')) await call('mark_failed'); else return sh('ls')"),
    ],
  });
  const failed = await reached(machine, await start(machine));
  const [good, bad] = failed.steps.map(({ checkpoint }) => checkpoint?.commit);
  expect((await cli('workspace', 'diff', failed.id, good, bad)).stdout).toMatch(
    /^diff --git a\/bad b\/bad\n.*\n.*\n$/,
  );
  const resumed = await machine.json('workspace', 'rollback', failed.id, good, '--resume', '--wait');
  expect(outputs(resumed)).toEqual([1, 1, 'good\n']);
});

test('retention removes what has expired, and spares what is kept, held or recent', async () => {
  const fail = "sh('echo work > file'); await call('mark_failed');";
  const run = async (script, more) =>
    (await machine.run(script, { assigneeAgentId: worker.id, ...more })).lastRunId;
  // The success comes between the failures, since too many in a row would stop the agent.
  const [old, held, kept, recent] = [
    await run(fail),
    await run(fail),
    await run('return 1', { keep: true }),
    await run(fail),
  ];
  const present = () => [old, held, recent, kept].map((workspaceId) => existsSync(folderOf({ workspaceId })));
  const age = async (id, days) => {
    const path = join(machine.instance, 'data/runs', id, 'run.json');
    const read = () => JSON.parse(readFileSync(path, 'utf8'));
    await until(() => read().endedAt);
    writeFileSync(path, JSON.stringify({ ...read(), endedAt: Date.now() - days * 86_400_000 }));
  };
  await machine.json('workspace', 'hold', held, '--reason', 'An inquiry');
  await Promise.all([age(old, 8), age(held, 400), age(recent, 6), age(kept, 8)]);
  expect(await prune()).toEqual({ workspaces: 1, logs: 0, savedWork: 0 });
  expect(present()).toEqual([false, true, true, true]);

  const repository = newRepository(machine);
  await machine.api('POST', `/workspaces/${old}/push`, { remote: repository, branch: 'rescued' });
  expect(git(repository, 'show', 'rescued:file')).toBe('work');

  await machine.api('POST', `/workspaces/${held}/release`);
  expect(await prune()).toEqual({ workspaces: 1, logs: 1, savedWork: 1 });
  expect(existsSync(join(machine.instance, 'data/runs', held))).toBe(false);
  expect((await machine.get('/audit')).map(({ action }) => action)).toEqual(
    expect.arrayContaining(['workspace.held', 'workspace.released']),
  );

  await machine.api('POST', `/runs/${recent}/resume`);
  expect((await machine.settled({ id: (await machine.get(`/runs/${recent}`)).taskId })).lastRunId).not.toBe(
    recent,
  );
  expect((await machine.get(`/workspaces/${recent}`)).runId).not.toBe(recent);
});

test("a routine's webhook comes in by the gateway, and its text reaches the agent as untrusted data", async () => {
  const description = 'return [task.title, task.untrusted.passages]';
  const flags = [
    '--title',
    'On {{trigger.body.title}}',
    '--description',
    description,
    '--webhook',
    'github',
    '--cron',
    '0 9 1 1 *',
  ];
  const { slug, webhooks } = await machine.json('routine', 'create', '--agent', 'worker', ...flags);
  const [webhook] = webhooks;
  const title = '{{run.id}} $(exit 1)';
  expect(webhook.url.startsWith(machine.gateway.url)).toBe(true);
  expect(await deliver({ ...webhook, secret: 'wrong' }, { title })).toBe(401);
  expect(await deliver(webhook, { title: 'x'.repeat(1_100_000) })).toBe(413);
  expect(
    await deliver({ ...webhook, url: webhook.url.replace(machine.companyId, crypto.randomUUID()) }, {}),
  ).toBe(404);

  const updated = await machine.json('routine', 'update', slug, '--cron', '0 8 1 1 *');
  expect(updated.triggers).toMatchObject([{ cronExpression: '0 8 1 1 *' }, { url: webhook.url }]);
  expect(await deliver(webhook, { title })).toBe(202);
  const run = await reached(machine, (await machine.get('/workflow-runs'))[0]);
  expect(outputs(run)).toEqual([[`On ${title}`, { 'trigger.body.title': title }]]);
  expect((await machine.get(`/workflow-runs/${run.id}/delivery`)).body).toEqual({ title });
  expect((await cli('trigger', 'deliveries', slug)).stdout).toMatch(/accepted +issues.*\n.*rejected/);
});
