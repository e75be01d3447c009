import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connectedMachine, newMachine, SETUP_TOKEN } from '../support/fixtures.ts';
import { BIN, until } from '../support/machine.ts';
import { ASK, meteredScripts } from '../support/metered.ts';
import { startMock } from '../support/mock-model.js';
import { TestRepository } from '../support/repositories.ts';
import { apply, reached, start, step } from '../support/workflows.ts';
import { onRelease } from './release.ts';

const TOO_OLD = /control plane is (older|too old).*company-agents deploy/s;
const words = (command) => command.split(' ');

async function onOlderPlane(options) {
  const plane = onRelease(newMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } }));
  const machine = await connectedMachine(await plane.serve(), options);
  await machine
    .json('company', 'create', '--name', 'Acme')
    .then(({ id }) => Object.assign(machine, { companyId: id }));
  return { plane, machine, agent: await machine.hire() };
}

test('a machine says that its control plane is too old, refuses what that lacks, and stops when it is upgraded', async () => {
  const { plane, machine } = await onOlderPlane();
  expect(machine.output).toMatch(TOO_OLD);
  expect((await machine.cli('status')).stdout).toMatch(TOO_OLD);
  for (const command of ['doctor', 'doctor --control-plane'])
    expect(await machine.cli(...words(command))).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(TOO_OLD),
    });

  const repository = new TestRepository(machine);
  machine.cwd = repository.checkout;
  writeFileSync(join(machine.dir, 'notes.txt'), 'Notes');
  const create = 'task create --title Mend --agent worker';
  for (const command of [
    `${create} --repo ${repository.url} --check true --reviewer person`,
    `${create} --attach ${machine.dir}/notes.txt`,
    `project create --name App --repo ${repository.url}`,
    'init --yes --adapter script',
    'agent update worker --models claude-*',
    'task list --priority high',
    'archive create --older-than 0d',
    `notification create ${machine.gateway.url}/chat --format slack`,
  ]) {
    const { code, stderr } = await machine.cli(...words(command));
    expect.soft([code > 0, stderr], command).toEqual([true, expect.stringMatching(TOO_OLD)]);
  }
  for (const list of ['tasks', 'projects', 'notifications'])
    expect(await machine.get(`/${list}`)).toEqual([]);
  expect(await machine.get('/agents')).toHaveLength(1);
  expect(repository.refs('refs')).toEqual(['refs/heads/main']);

  await plane.stop();
  await Object.assign(plane, { bin: BIN }).serve(new URL(plane.url).port);
  await until(() => machine.output.includes('The control plane has been upgraded.'));
  expect((await machine.cli('status')).stdout).not.toMatch(TOO_OLD);
  expect(await machine.json(...words(`${create} --repo ${repository.url}`))).toMatchObject({
    stage: 'working',
  });
});

test('all that the older control plane could do still works', async () => {
  const { machine } = await onOlderPlane();
  const succeeds = async (command) => {
    const { code, stdout, stderr } = await machine.cli(
      ...(Array.isArray(command) ? command : words(command)),
    );
    expect.soft([code, stderr], String(command)).toEqual([0, expect.not.stringMatching(/error|too old/i)]);
    expect.soft(stdout, String(command)).not.toMatch(/undefined|NaN/);
  };
  await succeeds('project create --name App');
  const script = `await call('report_progress', { summary: 'Half' }); say({ type: 'cost', cost: { usd: 0.1 } }); return 'Done'`;
  await succeeds([
    ...words('task create --title Plain --agent worker --project app --wait --description'),
    script,
  ]);
  await apply(machine, { steps: [step('one', 'return 1'), { id: 'ask', gate: 'On?' }] });
  await reached(machine, await start(machine), ['waiting']);
  const [{ id: runId }] = await machine.runsOf({ id: (await machine.get('/tasks/1')).id });
  for (const command of [
    ...['task', 'agent', 'project', 'run', 'runner', 'approval', 'workflow', 'routine', 'notification'].map(
      (noun) => `${noun} list`,
    ),
    ...['task show 1', `run show ${runId}`, 'agent show worker', 'company show', 'task list --status done'],
    ...[
      'task comment 1 Thanks',
      'task update 1 --priority high',
      'task list --limit 1',
      'inbox',
      'cost report',
      'audit verify',
    ],
    'routine create --title Daily --agent worker',
    'backup acme.backup',
    'company export --out exported --include all',
    'company import exported --target new --yes',
  ])
    await succeeds(command);
  expect(machine.output).not.toMatch(/refused an event|Could not/);
});

test('a metered run that its budget cannot cover ends once, and says why', async () => {
  const model = await startMock({ steps: [] });
  onTestFinished(() => model.close());
  const { machine, agent } = await onOlderPlane(meteredScripts(model.url));
  const script = `${ASK} if ((await ask('anthropic')).status !== 200) await forever(); return 'Asked'`;
  const paid = await machine.run(script, { assigneeAgentId: agent.id });
  expect([paid.status, paid.costUsd > 0]).toEqual(['done', true]);
  const poor = await machine.run(script, { assigneeAgentId: agent.id, budgetUsd: 0.0001 });
  expect(poor).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('too old to ask for a top-up'),
  });
  expect(await machine.runsOf(poor)).toHaveLength(1);
  expect(machine.output).not.toContain('refused an event');
});

test('a command says when the running up is still the older release', async () => {
  const machine = await onRelease(newMachine()).up();
  await machine.createCompany();
  machine.bin = BIN;
  for (const command of ['status', 'doctor', 'task list --priority high'])
    expect((await machine.cli(...words(command))).stderr).toMatch(/up is 0\.1\.0.*start it again/);
});
