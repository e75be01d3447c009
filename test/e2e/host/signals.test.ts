import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { newMachine } from '../../support/fixtures.ts';
import { BIN, ROOT, until } from '../../support/machine.ts';
import { descendantsOf, isAlive, isStopped } from '../../support/processes.ts';

/** Starts `up` as a shell does on an older Node: behind the launcher, leading a process group. */
async function upInTerminal() {
  const machine = newMachine();
  const relaunch = pathToFileURL(join(ROOT, 'bin/relaunch.js'));
  const launcher = ['-e', `import('${relaunch}').then((module) => module.relaunch())`, BIN];
  machine.spawn = (...args) =>
    spawn(process.execPath, [...launcher, ...args], { env: machine.env, detached: true, stdio: 'pipe' });
  await machine.up();
  await machine.createCompany();
  const [box, gate] = [machine.mailbox(), machine.mailbox()];
  const task = await machine.assign(`${box.post('process.pid')} ${gate.wait} return 'finished'`);
  const press = (signal) => process.kill(-machine.process.pid, signal);
  return { machine, task, gate, press, agentPid: await box.read() };
}

test('Ctrl-C lets runs finish and starts no more, though it hits the whole process group', async () => {
  const { machine, task, gate, press } = await upInTerminal();
  const family = descendantsOf(machine.process.pid);
  press('SIGINT');
  await expect.poll(() => machine.get('/runners')).toMatchObject([{ draining: true }]);
  const late = await machine.assign('return 1');
  expect(late.statusReason.message).toContain('shutting down');

  gate.open();
  expect(await once(machine.process, 'exit')).toEqual([0, null]);
  expect(machine.output).not.toContain('warning');
  await expect.poll(() => family.filter(({ pid }) => isAlive(pid))).toEqual([]);
  expect(readFileSync(join(machine.instance, `data/outbox/${machine.companyId}.jsonl`), 'utf8')).toBe('');
  await machine.up();
  expect(await machine.runsOf(task)).toMatchObject([{ outcome: 'completed' }]);
});

test('another Ctrl-C stops the runs at once', async () => {
  const { machine, press, agentPid } = await upInTerminal();
  // Presses that come close together count as one.
  const stoppingElsePress = () => machine.output.includes('Stopping.') || !press('SIGINT');
  await expect.poll(stoppingElsePress, { interval: 500 }).toBe(true);
  await until(() => !isAlive(machine.gateway.pid));
  await expect.poll(() => machine.output).toContain('ended: released');
  expect(isAlive(agentPid)).toBe(false);
});

test('a run outlives the death of workerd, and is frozen while the runner is suspended by Ctrl-Z', async () => {
  const { machine, task, gate, agentPid } = await upInTerminal();
  process.kill(descendantsOf(machine.process.pid).find(({ name }) => name === 'workerd').pid, 'SIGKILL');
  await until(() => machine.output.includes('was started again'));
  await expect
    .poll(async () => (await machine.get('/api/machine')).companies)
    .toMatchObject([{ connected: true }]);

  const { pid } = machine.gateway;
  process.kill(pid, 'SIGTSTP');
  await until(() => isStopped(pid));
  const frozen = isStopped(agentPid);
  process.kill(pid, 'SIGCONT');
  expect(frozen).toBe(true);
  gate.open();
  await machine.settled(task);
  expect(await machine.runsOf(task)).toMatchObject([{ outcome: 'completed' }]);
});
