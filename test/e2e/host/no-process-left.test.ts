import { describe, expect, test } from 'vitest';
import { newMachine, sharedMachine } from '../../support/fixtures.ts';
import { scriptAdapter, until } from '../../support/machine.ts';
import { descendantsOf, isAlive } from '../../support/processes.ts';

/** Script source that leaves children of every awkward kind, all deaf to SIGTERM, and posts their pids. */
const brood = (box) => `
  const { spawn } = require('child_process');
  const stay = 'trap "" TERM; exec sleep 1000';
  const pids = [
    process.pid,
    spawn('sh', ['-c', stay], { stdio: 'ignore' }).pid,
    spawn('sh', ['-c', stay], { stdio: 'ignore', detached: true }).pid,
    spawn('/bin/sh', ['-c', stay], { stdio: 'ignore', detached: true, env: {} }).pid,
    Number(sh("setsid sh -c '" + stay + "' >/dev/null 2>&1 & echo $!")),
    Number(sh("env -i /bin/sh -c '" + stay + "' >/dev/null 2>&1 & echo $!")),
  ];
  globalThis.stubborn = true;
  process.on('SIGTERM', () => {});
  ${box.post('{ pids, leaseToken: process.env.CA_LEASE_TOKEN }')}`;

describe('when a run has ended, none of its processes is alive', () => {
  const machine = sharedMachine({ config: { adapters: { brief: scriptAdapter({ timeoutSec: 8 }) } } });

  async function expectNoneLeft(ending, outcome, { adapterType = 'script', act } = {}) {
    await machine.createCompany({ settings: { maxAttempts: 1 } });
    const box = machine.mailbox();
    const task = await machine.assign(`${brood(box)} ${ending}`, {
      assigneeAgentId: (await machine.hire({ adapterType })).id,
    });
    const { pids } = await box.read();
    await act?.(task);
    await expect.poll(async () => (await machine.runsOf(task))[0].outcome).toBe(outcome);
    expect(pids.filter(isAlive)).toEqual([]);
    return task;
  }

  test('after success', () => expectNoneLeft(`return 'done'`, 'completed'));
  test('after a crash', () => expectNoneLeft('await sleep(1500); process.exit(1)', 'crash'));
  test('after a timeout', () => expectNoneLeft('await forever()', 'timeout', { adapterType: 'brief' }));

  test('after a cancel, of which the agent is told first', async () => {
    const told = machine.mailbox();
    const act = (task) => machine.json('task', 'cancel', task.id);
    const task = await expectNoneLeft(`${told.post(`await next('shutdown')`)} await forever()`, 'kill', {
      act,
    });
    expect(await told.read()).toEqual({ type: 'shutdown', reason: 'kill' });
    expect((await machine.get(`/tasks/${task.id}`)).status).toBe('cancelled');
  });
});

async function interruptedTask(machine) {
  await machine.createCompany();
  const box = machine.mailbox();
  const task = await machine.assign(`
    if (process.env.CA_FENCING_TOKEN !== '1') return 'second run';
    say({ type: 'progress', summary: 'working', cost: { usd: 0.1 } });
    await call('get_budget');
    ${brood(box)} await forever()`);
  return { task, ...(await box.read()) };
}

test('kill -9 of the runner takes its agents and workerd with it, and the task runs again after a restart', async () => {
  const machine = await newMachine().up();
  const { task, pids, leaseToken } = await interruptedTask(machine);
  const family = descendantsOf(machine.process.pid);
  expect(family.map(({ name }) => name)).toContain('workerd');

  await machine.stop('SIGKILL');
  await expect.poll(() => [...pids, ...family.map(({ pid }) => pid)].filter(isAlive)).toEqual([]);

  await machine.up();
  expect(await machine.settled(task)).toMatchObject({
    status: 'done',
    output: 'second run',
    attempts: 0,
    costUsd: 0.1,
  });
  expect(await machine.runsOf(task)).toMatchObject([
    { fencingToken: 1, outcome: 'lease_expired' },
    { fencingToken: 2, outcome: 'completed' },
  ]);
  const stale = await machine.request(
    'POST',
    '/cost-events',
    { agentId: task.assigneeAgentId, costCents: 1 },
    leaseToken,
  );
  expect(stale.status).toBe(401);
});

test('after kill -9, the next run on that machine has the files of the one that was killed', async () => {
  const machine = await newMachine().up();
  await machine.createCompany();
  const started = machine.mailbox();
  const task = await machine.assign(`
    if (require('fs').existsSync('${started.path}')) return sh('cat draft');
    sh('printf half > draft'); ${started.post('true')} await forever()`);
  await started.read();
  await machine.stop('SIGKILL');
  expect(await (await machine.up()).settled(task)).toMatchObject({ status: 'done', output: 'half' });
});

test('if the watchdog is killed too, the next start reaps what is left', async () => {
  const machine = await newMachine().up();
  const { task, pids } = await interruptedTask(machine);
  const family = descendantsOf(machine.process.pid);
  machine.process.kill('SIGSTOP');
  for (const { pid } of family.filter((each) => each.name === 'sh' && !pids.includes(each.pid)))
    process.kill(pid, 'SIGKILL');
  await machine.stop('SIGKILL');
  expect(pids.slice(1).every(isAlive)).toBe(true);

  await machine.up();
  expect([...pids, ...family.map(({ pid }) => pid)].filter(isAlive)).toEqual([]);
  expect((await machine.settled(task)).status).toBe('done');
});

test('SIGTERM stops every run, and hands its task back with no attempt used', async () => {
  const machine = await newMachine().up();
  const { task, pids } = await interruptedTask(machine);
  const family = descendantsOf(machine.process.pid);
  await machine.stop('SIGTERM');
  expect(machine.process.exitCode).toBe(0);
  await until(() => ![...pids, ...family.map(({ pid }) => pid)].some(isAlive));

  await machine.up();
  expect(await machine.settled(task)).toMatchObject({ status: 'done', attempts: 0 });
  expect((await machine.runsOf(task))[0].outcome).toBe('released');
});
