import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectedMachine, joinedMachine, newMachine, newPlane, SETUP_TOKEN } from '../support/fixtures.ts';
import { BIN, until } from '../support/machine.ts';
import { TestRepository } from '../support/repositories.ts';
import { apply, reached, start, step } from '../support/workflows.ts';
import { onRelease } from './release.ts';

const as = (name, config = {}) => ({ config: { name, labels: [name], ...config } });
const on = (label) => ({ placement: { labels: [label] } });
const machineOf = async (machine, task) => {
  const names = new Map((await machine.get('/runners')).map(({ id, name }) => [id, name]));
  return (await machine.runsOf(task)).map(({ runnerId, outcome }) => `${names.get(runnerId)}: ${outcome}`);
};

test('a run of the released runner goes on while its control plane is upgraded, and a new machine then joins it', async () => {
  const plane = onRelease(newMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } }));
  const old = onRelease(newMachine(as('old')));
  await old.json('connect', await plane.serve(), '--setup-token', SETUP_TOKEN);
  await (await old.up()).createCompany({ settings: { leaseTtlSec: 120 } });
  const { id: assigneeAgentId } = await old.hire();
  const [started, finish] = [old.mailbox(), old.mailbox()];
  const script = `say({ type: 'cost', cost: { usd: 0.1 } }); ${started.post('1')} ${finish.wait}
    await call('report_progress', { summary: 'Nearly' }); say({ type: 'cost', cost: { usd: 0.2 } }); return 'Through';`;
  const task = await old.assign(script, { assigneeAgentId });
  await started.read();

  await plane.stop();
  await Object.assign(plane, { bin: BIN }).serve(new URL(plane.url).port);
  finish.open();
  await until(async () => (await old.get('/api/machine')).companies[0].connected);
  expect(await old.settled(task)).toMatchObject({ status: 'done', output: 'Through', costUsd: 0.3 });
  expect(await machineOf(old, task)).toEqual(['old: completed']);

  const current = await joinedMachine(old, as('new'));
  await current.json('agent', 'list');
  await old.json('key', 'rotate');
  // Each reads what the other wrote, and does the other's work.
  for (const [giver, label] of [
    [old, 'new'],
    [current, 'old'],
  ]) {
    const done = await giver.run('return "Read"', { assigneeAgentId, ...on(label) });
    expect([done.output, await machineOf(giver, done)]).toEqual(['Read', [`${label}: completed`]]);
  }
  await apply(current, {
    steps: [step('one', 'return 1'), { id: 'ask', gate: 'On?' }, step('two', 'return 2')],
  });
  await current.stop();
  const run = await reached(old, await start(old), ['waiting']);
  const [gate] = await old.json('approval', 'list');
  await old.json('approval', 'approve', gate.id);
  expect((await reached(old, run)).status).toBe('done');
  for (const command of [
    'status',
    'inbox',
    'task list',
    'run list',
    'cost report',
    'runner list',
    'audit verify',
  ])
    expect(await old.cli(...command.split(' ')), command).toMatchObject({ code: 0 });
  expect(old.output).not.toMatch(/\brefused/i);
});

test('the released runner does no work that needs a newer one, and that work says why it waits', async () => {
  const current = await connectedMachine((await newPlane()).url, as('new', { maxRuns: 0 }));
  await current.createCompany();
  const old = onRelease(newMachine(as('old')));
  await old.json('join', (await current.api('POST', '/invites', {})).code);
  await Object.assign(old, { companyId: current.companyId }).up();

  const { id: assigneeAgentId } = await current.hire();
  const limited = await current.hire({ name: 'Limited', policy: { models: ['claude-*'] } });
  const repository = new TestRepository(current);
  writeFileSync(join(current.dir, 'notes.txt'), 'Notes');
  const onRepository = await current.assign(`sh('echo mended > app.js'); return 'Mended'`, {
    assigneeAgentId,
    work: { repository: repository.url, check: 'grep mended app.js', land: 'merge' },
  });
  const withFile = await current.json(
    ...['task', 'create', '--title', 'Read', '--description', 'return "Read"'],
    ...['--agent', 'worker', '--attach', 'notes.txt'],
  );
  const withModels = await current.assign('return "Ran"', { assigneeAgentId: limited.id });
  await until(async () => (await current.runsOf(withModels))[0]?.outcome);
  expect(await machineOf(current, withModels)).toEqual(['old: released']);
  expect(await current.get(`/tasks/${withModels.id}`)).toMatchObject({ status: 'todo', attempts: 0 });
  expect(await current.run('return "Plain"', { assigneeAgentId })).toMatchObject({ output: 'Plain' });
  for (const task of [onRepository, withFile]) expect(await current.runsOf(task)).toEqual([]);
  for (const { id } of [onRepository, withFile, withModels])
    expect((await old.get(`/tasks/${id}`)).statusReason.message).toContain('Upgrade company-agents');

  // With the list lifted, the released runner can read the agent again.
  await current.json('agent', 'update', 'limited', '--models', 'none');
  await current.json('task', 'retry', withModels.id);
  expect(await current.settled(withModels)).toMatchObject({ status: 'done' });

  await current.stop();
  await current.up('--max-runs', '2');
  for (const task of [onRepository, withFile]) expect((await current.settled(task)).status).toBe('done');
  expect(repository.files('main')).toEqual({ 'app.js': 'mended' });
  expect(await old.cli('task', 'list')).toMatchObject({ code: 0 });
});
