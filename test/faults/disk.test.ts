import { execFileSync, spawnSync } from 'node:child_process';
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startFaultProxy } from '../support/fault-proxy.ts';
import { connectedMachine, newMachine, newPlane } from '../support/fixtures.ts';
import { until } from '../support/machine.ts';

const onLinux = test.runIf(process.platform === 'linux');
/** No file of the process may grow past `bytes`, so its writes fail as they would on a full disk. */
const limitFiles = (pid, bytes) => execFileSync('prlimit', [`--pid=${pid}`, `--fsize=${bytes}:`]);
const commentsOn = async (machine, { id }) =>
  (await machine.get(`/tasks/${id}/comments`)).map(({ body }) => body);

onLinux(
  'what an agent was told is recorded outlives a full disk, an outage, a crash and a bad tail',
  async () => {
    const plane = await newPlane();
    const network = await startFaultProxy(() => plane.url);
    const machine = await connectedMachine(network.url);
    await machine.createCompany({ settings: { leaseTtlSec: 3600 } });
    const outbox = join(machine.instance, 'data/outbox', `${machine.companyId}.jsonl`);
    const turns = ['before', 'linked', 'cut off'].map((text) => [text, machine.mailbox(), machine.mailbox()]);
    const said = turns.map(
      ([text, go, answer]) => `${go.wait}
      say({ type: 'cost', cost: { usd: 0.01 } });
      { const answer = await call('post_comment', { text: '${text}' }); ${answer.post('answer')} }`,
    );
    const task = await machine.assign(
      `if (task.comments.length) return 'resumed'; ${said.join('')} await forever()`,
    );
    const nextTurn = () => {
      const [, go, answer] = turns.shift();
      go.open();
      return answer.read();
    };

    expect(await nextTurn()).toMatchObject({ ok: true });
    // The next line is cut in the middle.
    limitFiles(machine.process.pid, readFileSync(outbox).length + 20);
    expect(await nextTurn()).toMatchObject({ ok: true });
    expect(await commentsOn(machine, task)).toEqual(['before', 'linked']);

    network.cut();
    await until(() => machine.output.includes('No link'));
    expect(await nextTurn()).toMatchObject({ ok: false, error: expect.stringContaining('the disk is full') });

    limitFiles(machine.process.pid, 'unlimited');
    await until(() => readFileSync(outbox, 'utf8').includes('"tool":"post_comment","ok":false'));
    await machine.stop('SIGKILL');
    appendFileSync(outbox, Buffer.from('7\n{"version":1}\n\xff\0\0\0{"version":1,"seq":', 'latin1'));
    network.heal();
    await machine.up();
    expect(await machine.settled(task)).toMatchObject({ status: 'done', output: 'resumed', costUsd: 0.03 });
    expect(await commentsOn(machine, task)).toEqual(['before', 'linked', 'cut off']);
  },
);

/** A run that is under way finishes with its work kept, and a new task waits for room. */
async function checkFullDisk(machine, fill, free) {
  await machine.up();
  await machine.createCompany();
  const [written, gate] = [machine.mailbox(), machine.mailbox()];
  const running = await machine.assign(
    `sh('echo work > file'); ${written.post(1)} ${gate.wait} return 'kept'`,
  );
  await written.read();
  fill();
  gate.open();
  const { lastRunId, output } = await machine.settled(running);
  expect(output).toBe('kept');

  const waiting = await machine.assign('return 1');
  await until(() => machine.output.includes('takes no work until there is room'));
  await until(async () => (await machine.runsOf(waiting))[0].outcome === 'released');
  expect(await machine.runsOf(waiting)).toHaveLength(1);
  expect(readFileSync(join(machine.instance, 'runs', lastRunId, 'file'), 'utf8')).toBe('work\n');
  free();
  expect(await machine.settled(waiting)).toMatchObject({ status: 'done' });
}

onLinux('a runner that can write nothing fails no task', () => {
  const machine = newMachine();
  const limitTo = (bytes) => () => limitFiles(machine.process.pid, bytes);
  return checkFullDisk(machine, limitTo(0), limitTo('unlimited'));
});

/** A machine with some folders of its home on a file system of 48 MiB, and a way to fill that up. */
function onSmallDisk(skip, folders) {
  const disk = mkdtempSync(join(tmpdir(), 'ca-disk-'));
  onTestFinished(() => {
    spawnSync('umount', ['--lazy', disk]);
    rmSync(disk, { recursive: true });
  });
  skip(spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=48m', 'tmpfs', disk]).status !== 0, 'it needs root');
  const machine = newMachine();
  for (const name of folders) {
    mkdirSync(join(disk, name));
    symlinkSync(join(disk, name), join(machine.instance, name));
  }
  const filler = join(disk, 'filler');
  const fill = () => expect(() => writeFileSync(filler, Buffer.alloc(48 * 2 ** 20))).toThrow('ENOSPC');
  return { machine, fill, free: () => rmSync(filler) };
}

onLinux('nor does one whose file system is really full', ({ skip }) => {
  const { machine, fill, free } = onSmallDisk(skip, ['data', 'runs', 'processes']);
  return checkFullDisk(machine, fill, free);
});

onLinux('a control plane on a full disk says so, keeps what it accepted, and recovers', async ({ skip }) => {
  const { machine, fill, free } = onSmallDisk(skip, ['db', 'data', 'runs', 'processes']);
  await machine.up();
  await machine.createCompany();
  const [started, gate] = [machine.mailbox(), machine.mailbox()];
  const running = await machine.assign(`${started.post(1)} ${gate.wait} return 'kept'`);
  await started.read();
  const create = () => machine.request('POST', '/tasks', { title: 'T', description: 'x'.repeat(100_000) });
  const answers = [await create()];
  fill();
  while (answers.at(-1).status === 201) answers.push(await create());
  expect(answers.pop().body.error).toMatchObject({ message: expect.stringContaining('disk') });
  gate.open();
  await until(() => machine.output.includes('ended: completed'));

  free();
  expect(await machine.settled(running)).toMatchObject({ status: 'done', output: 'kept' });
  expect(await machine.runsOf(running)).toHaveLength(1);
  await machine.stop('SIGKILL');
  await machine.up();
  const stored = (await machine.get('/tasks')).map(({ id }) => id);
  expect(stored.sort()).toEqual([running.id, ...answers.map(({ body }) => body.id)].sort());
  expect(await machine.json('audit', 'verify')).toMatchObject({ ok: true });
});
