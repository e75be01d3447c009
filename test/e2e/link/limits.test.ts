import { once } from 'node:events';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../shared/src/limits.ts';
import { connectedMachine, MEMORY_CAP, newPlane, SETUP_TOKEN } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { startWiretap } from '../../support/wiretap.ts';

/** A hundred thousand events take seconds, and many times that on a starved machine. */
const FLOOD_MS = 300_000;

async function tappedMachine() {
  const plane = await newPlane();
  const tap = await startWiretap(plane.url);
  const machine = await connectedMachine(tap.url, { env: MEMORY_CAP });
  const loopBudget = { toolCalls: 100_000, usd: null, tokens: null };
  await machine.createCompany({ settings: { leaseTtlSec: 3600, loopBudget } });
  return { plane, tap, machine };
}

test('either end refuses a frame past the limits, and work goes on', async () => {
  const { plane, tap, machine } = await tappedMachine();
  const used = new Set();
  const nextLink = async () => {
    const link = await until(() => [...tap.links].find((each) => !used.has(each)));
    return used.add(link) && link;
  };
  const closedBy = async (socket, frame) => {
    socket.send(frame);
    return (await once(socket, 'close')).join(' ');
  };
  expect(await closedBy((await nextLink()).plane, '['.repeat(1e6))).toMatch(/^4003 The frame is nested/);
  const events = Array(LIMITS.eventsPerFrame + 1).fill({ seq: 1, event: 1 });
  expect(await closedBy((await nextLink()).plane, JSON.stringify({ type: 'events', events }))).toMatch(
    /^4003 Invalid frame: events: Too big/,
  );
  const calls = Array(LIMITS.callsPerFrame + 1).fill({ id: 1, route: 'tasks.create', body: {} });
  expect(await closedBy((await nextLink()).plane, JSON.stringify({ type: 'calls', calls }))).toMatch(
    /^4003 Invalid frame: calls: Too big/,
  );
  expect(await closedBy((await nextLink()).plane, ' '.repeat(32 * 2 ** 20 + 1))).toMatch(/^1009 /);

  const { runner } = await nextLink();
  runner.send(`[${'{},'.repeat(5_000_000)}{}]`);
  await until(() => machine.output.includes('The frame holds more than 250000 values'));
  await closedBy(runner, Buffer.alloc(LIMITS.planeFrameBytes + 1));
  expect(await machine.run('return 1')).toMatchObject({ status: 'done' });

  const response = await fetch(`${plane.url}/api/devices`, {
    method: 'POST',
    headers: { authorization: `Bearer ${SETUP_TOKEN}` },
    body: '['.repeat(1e6),
  });
  expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('64 levels')]);
});

// With no link nothing holds an agent back, so all that it says stays in the runner's memory.
test('floods during an outage are stopped at the limits', { timeout: 2 * FLOOD_MS }, async () => {
  const { tap, machine } = await tappedMachine();
  const [gate, floodGate, answer] = [machine.mailbox(), machine.mailbox(), machine.mailbox()];
  const flood = (event) => `${floodGate.wait}
    const lines = (JSON.stringify(${event}) + '\\n').repeat(20);
    for (;;) await new Promise((done) => process.stdout.write(lines, done));`;
  const tasks = [
    await machine.assign(flood(`{ type: 'progress', summary: 'x'.repeat(100_000) }`)),
    await machine.assign(flood(`{ type: 'cost', cost: { extras: Array(100).fill({ usd: 0.000001 }) } }`)),
    await machine.assign(`${gate.wait}
      const { error } = await Promise.race(Array.from({ length: 300 }, () => call('find_colleagues')));
      ${answer.post('error')} await forever()`),
  ];
  await until(async () => (await machine.get('/api/machine')).activeRuns === tasks.length);
  tap.cut();
  await until(() => machine.output.includes('No link'));
  gate.open();
  expect(await answer.read()).toContain('256 calls are under way');
  floodGate.open();
  await until(
    () => machine.output.includes('over the limit of 33554432 bytes of events in one run'),
    FLOOD_MS,
  );
  await until(() => machine.output.includes('over the limit of 100000 events in one run'), FLOOD_MS);
  expect((await machine.get('/api/machine')).companies[0].unsentEvents).toBeGreaterThan(LIMITS.runEvents);
});
