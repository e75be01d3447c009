import { setTimeout as sleep } from 'node:timers/promises';
import { TestMachine } from '../support/machine.ts';
import { medianOf, residentMiB, row, timed } from './measure.ts';

const IDLE_MS = 15_000;
const SETUP_TOKEN = 'a-setup-token-for-the-benchmark';

async function idleMiB(machine) {
  await machine.run(`say({ type: 'complete', cost: { model: 'claude-sonnet-4-6', inputTokens: 1000 } })`);
  await sleep(IDLE_MS);
  return residentMiB(machine.process.pid);
}

/** Start-up, and memory at rest, of a home that has a company and has run a task. */
export async function footprintRows() {
  const [alone, plane, runner] = [
    new TestMachine(),
    new TestMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } }),
    new TestMachine(),
  ];
  try {
    await (await alone.up()).createCompany();
    const start = await medianOf(5, () => alone.stop().then(() => timed(() => alone.up())));
    await runner.json('connect', await plane.serve(), '--setup-token', SETUP_TOKEN);
    await (await runner.up()).createCompany();
    const [embedded, separate] = await Promise.all([idleMiB(alone), idleMiB(runner)]);
    return [
      row('Start to healthy', `${(start / 1000).toFixed(2)} s`, '1.5 s', start <= 1500),
      row('Idle memory, embedded', `${embedded.toFixed(0)} MiB`, '400 MiB', embedded <= 400),
      row('Idle memory, runner alone', `${separate.toFixed(0)} MiB`, '120 MiB', separate <= 120),
    ];
  } finally {
    for (const machine of [alone, runner, plane]) await machine.dispose();
  }
}
