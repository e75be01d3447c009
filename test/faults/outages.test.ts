import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newMachine } from '../support/fixtures.ts';
import { scriptAdapter, until } from '../support/machine.ts';
import { isAlive, isStopped } from '../support/processes.ts';
import { startCluster } from './cluster.ts';

async function clusterWithRunner(leaseTtlSec = 3) {
  const cluster = await startCluster();
  await cluster.owner.createCompany({ settings: { leaseTtlSec } });
  return { ...cluster, runner: await cluster.addRunner() };
}

/** A task whose first run waits at a gate, and notes it if it is ever told to shut down. */
async function startWork(owner, fields) {
  const [box, gate] = [owner.mailbox(), owner.mailbox()];
  const task = await owner.assign(
    `if (process.env.CA_FENCING_TOKEN !== '1') return 'a later run';
    next('shutdown').then(() => say({ type: 'cost', cost: { usd: 0.5 } }));
    ${box.post('process.pid')} ${gate.wait} return 'the first run'`,
    fields,
  );
  return { task, gate, pid: await box.read() };
}

test('a run that nobody else was given survives a dead socket, a long cut and sleep', async () => {
  const { owner, runner } = await clusterWithRunner();
  const { task, gate, pid } = await startWork(owner);
  const hellos = async () =>
    (await owner.get('/audit')).filter(
      ({ action, subjectId }) => action === 'runner.connected' && subjectId === runner.id,
    ).length;

  const before = await hellos();
  runner.network.forget();
  await until(async () => (await hellos()) > before);

  runner.network.cut();
  await until(() => isStopped(pid));
  await owner.settled(task, ['todo']);
  const { stdout } = await runner.cli('status');
  expect(stdout).toMatch(/Link +down, retrying\. \S[\s\S]*frozen/);
  runner.network.heal();
  await until(() => !isStopped(pid));

  runner.process.kill('SIGSTOP');
  await owner.settled(task, ['todo']);
  runner.process.kill('SIGCONT');
  await owner.settled(task, ['in_progress']);

  gate.open();
  expect(await owner.settled(task)).toMatchObject({ output: 'the first run' });
  expect(await owner.runsOf(task)).toHaveLength(1);
  expect(runner.output).toMatch(/No link to the control plane[\s\S]*Connected to the control plane again/);

  // A run is not kept frozen for ever.
  runner.writeConfig({ maxFrozenSec: 0.2, adapters: { script: scriptAdapter({ timeoutSec: 3600 }) } });
  await until(() => runner.output.includes('config.json again'));
  const second = await startWork(owner);
  runner.network.cut();
  await until(() => !isAlive(second.pid));
  runner.network.heal();
  expect(await owner.settled(second.task)).toMatchObject({ output: 'a later run', attempts: 0 });
  runner.process.kill('SIGTERM');
  await expect
    .poll(() => runner.process.exitCode, { message: 'nothing of it keeps the runner alive' })
    .toBe(0);
});

test("a cut-off or killed machine's task goes to another, with a higher fencing token", async () => {
  const { owner, runner, addRunner } = await clusterWithRunner();
  const cutOff = await startWork(owner);
  const other = await addRunner();
  runner.network.stall();
  expect(await owner.settled(cutOff.task)).toMatchObject({ output: 'a later run' });
  await until(() => isStopped(cutOff.pid));
  runner.network.heal();
  await until(() => runner.output.includes('ended: lease_expired'));
  expect(isAlive(cutOff.pid)).toBe(false);
  const stale = await runner.logOf((await owner.runsOf(cutOff.task))[0].id);
  expect(
    stale.filter(({ text }) => text.startsWith('Cost')),
    'it was never woken',
  ).toEqual([]);

  const killed = await startWork(owner);
  const [{ runnerId }] = await owner.runsOf(killed.task);
  const [victim, survivor] = runnerId === runner.id ? [runner, other] : [other, runner];
  await victim.stop('SIGKILL');
  expect(await owner.settled(killed.task)).toMatchObject({ status: 'done', attempts: 0 });
  expect(await owner.runsOf(killed.task)).toMatchObject([
    { runnerId: victim.id, fencingToken: 1, outcome: 'lease_expired' },
    { runnerId: survivor.id, fencingToken: 2, outcome: 'completed' },
  ]);
  await until(() => !isAlive(killed.pid));
});

test('a copy of a running home is told so, disturbs nothing, and takes over once the original stops', async () => {
  const { owner, runner } = await clusterWithRunner(30);
  const copy = newMachine();
  cpSync(runner.home, copy.home, { recursive: true });
  const { task, gate } = await startWork(owner);
  await copy.up();
  await until(() => copy.output.includes('this home is probably a copy'));
  gate.open();
  expect(await owner.settled(task)).toMatchObject({ output: 'the first run' });

  await runner.stop();
  expect(await owner.run('return 1')).toMatchObject({ status: 'done' });
  expect(copy.output).toContain('started: A task');
});
