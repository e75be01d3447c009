import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TestMachine, USERS_NODE, until } from '../support/machine.ts';
import { barePostsPerSecond } from './floor.ts';
import { median, medianOf, postTo, row, throughput, timed } from './measure.ts';

export const QUICK_AGENT = {
  type: 'process',
  binary: 'sh',
  args: ['-c', `echo '{"type":"complete","output":"ok","cost":{"usd":0.001}}'`],
};

export const allDone = (machine) =>
  until(
    async () =>
      !(await machine.get('/tasks?status=in_progress&limit=1')).length &&
      !(await machine.get('/tasks?status=todo&limit=1')).length,
  );

/** A named pipe for an agent to write to, and its reading end. */
export function signalPipe({ dir }) {
  const fifo = join(dir, 'fifo');
  execFileSync('mkfifo', [fifo]);
  const pipe = new Socket({
    fd: openSync(fifo, constants.O_RDWR | constants.O_NONBLOCK),
    writable: false,
  }).unref();
  return { fifo, pipe };
}

/** A machine whose agent `signal` writes to a pipe as its first instruction. */
export function signallingMachine() {
  const machine = new TestMachine();
  const { fifo, pipe } = signalPipe(machine);
  const args = ['-c', `echo > ${fifo}; echo '{"type":"complete"}'`];
  machine.writeConfig({
    maxRuns: 8,
    adapters: { quick: QUICK_AGENT, signal: { type: 'process', binary: 'sh', args } },
  });

  async function untilSignal(start) {
    const [signalled, begun] = [once(pipe, 'data'), performance.now()];
    const started = start();
    await signalled;
    const elapsed = performance.now() - begun;
    await started;
    return elapsed;
  }
  return Object.assign(machine, {
    bareSpawnMs: () =>
      medianOf(101, () => untilSignal(() => once(spawn('sh', args, { env: machine.env }), 'close')), 10),
    dispatchMs: (assigneeAgentId) =>
      medianOf(
        101,
        async () => {
          const elapsed = await untilSignal(() =>
            postTo(machine, '/tasks', { title: 'Go', assigneeAgentId }),
          );
          await allDone(machine);
          await sleep(10);
          return elapsed;
        },
        30,
      ),
  });
}

/** A command and an empty program take turns, so that both meet the same load. */
async function commandRow(machine, node) {
  const time = (...args) => timed(() => execFileSync(node, args, { env: machine.env }));
  const pairs = [];
  for (let pass = 0; pass < 42; pass++)
    pairs.push([await time('-e', '0'), await time(machine.bin, 'agent', 'list', '--json')]);
  const [bare, command] = [0, 1].map((side) => median(pairs.slice(1).map((pair) => pair[side])));
  return row(
    `\`agent list --json\` on Node ${execFileSync(node, ['-p', 'process.versions.node']).toString().split('.')[0]}`,
    `${command.toFixed(0)} ms (${(command / bare).toFixed(1)}× Node's own start)`,
    '2.5× or less',
    command <= 2.5 * bare,
  );
}

export async function speedRows() {
  const floor = await barePostsPerSecond();
  const machine = signallingMachine();
  try {
    await machine.up();
    await machine.createCompany({ budgetUsd: 1_000_000 });
    const bare = await machine.bareSpawnMs();
    const dispatch = await machine.dispatchMs((await machine.hire({ adapterType: 'signal' })).id);

    const agents = await Promise.all(Array.from({ length: 8 }, () => machine.hire({ adapterType: 'quick' })));
    const commands = [];
    for (const node of new Set([process.execPath, USERS_NODE]))
      commands.push(await commandRow(machine, node));
    let turn = 0;
    const create = () => postTo(machine, '/tasks', { title: 'Go', assigneeAgentId: agents[turn++ % 8].id });
    const runs = await medianOf(
      3,
      async () => 200_000 / (await timed(() => throughput(200, 8, create).then(() => allDone(machine)))),
      1,
    );
    if ((await machine.get('/tasks?status=failed')).length)
      throw new Error('Some runs failed, so their speed means nothing.');

    const event = {
      agentId: agents[0].id,
      provider: 'openai',
      model: 'gpt-5',
      inputTokens: 1234,
      outputTokens: 567,
      costCents: 1,
    };
    const costs = await medianOf(
      3,
      () => throughput(2000, 16, () => postTo(machine, '/cost-events', event)),
      1,
    );

    return [
      row('Floor: spawn `sh` to its first instruction, p50', `${bare.toFixed(1)} ms`),
      row('Floor: committed POSTs a second, 16 at once', floor.toFixed(0)),
      row(
        "Task created → agent's first instruction, p50",
        `${dispatch.toFixed(1)} ms (${(dispatch / bare).toFixed(1)}× the floor)`,
        '3× or less',
        dispatch <= 3 * bare,
      ),
      row('Completed runs a second, 8 agents', runs.toFixed(0), '35', runs >= 35),
      row(
        'Cost events a second over HTTP, 16 at once',
        `${costs.toFixed(0)} (${((100 * costs) / floor).toFixed(0)}% of the floor)`,
        '60%',
        costs >= 0.6 * floor,
      ),
      ...commands,
    ];
  } finally {
    await machine.dispose();
  }
}
