import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { connectedMachine, newPlane } from '../support/fixtures.ts';
import { BAKERY, md, writePackage } from '../support/packages.ts';

const AGENTS = 150;

/** A TCP relay that can stop passing on what a runner sends, partway through a request. */
async function startValve(target) {
  const valve = { sent: '', allowance: Number.POSITIVE_INFINITY, onShut() {} };
  const server = createServer((runner) => {
    const plane = connect(Number(new URL(target).port), '127.0.0.1');
    for (const [one, other] of [
      [runner, plane],
      [plane, runner],
    ])
      one.on('error', () => {}).on('close', () => other.destroy());
    plane.pipe(runner);
    runner.on('data', (chunk) => {
      valve.sent += chunk.toString('latin1');
      plane.write(chunk.subarray(0, Math.max(0, Math.min(chunk.length, valve.allowance))));
      valve.allowance -= chunk.length;
      if (valve.allowance < 0) valve.onShut();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return Object.assign(valve, { url: `http://127.0.0.1:${server.address().port}` });
}

test('an import killed halfway leaves no company, the next one is whole, and none of its words travel in clear', async () => {
  const plane = await newPlane();
  const valve = await startValve(plane.url);
  const machine = await connectedMachine(valve.url);
  const crowd = Array.from({ length: AGENTS }, (_, n) => [
    `agents/a${n}/AGENTS.md`,
    md(`name: A${n}`, 'Work. '.repeat(500)),
  ]);
  const folder = writePackage(machine.dir, { ...BAKERY, ...Object.fromEntries(crowd) });

  // The instructions alone are twice this, so it falls in the middle of the agents.
  valve.allowance = AGENTS * 1500;
  valve.onShut = () => machine.process.kill('SIGKILL');
  expect((await machine.cli('company', 'import', folder, '--yes')).code).toBe(1);
  await machine.stop();
  valve.allowance = Number.POSITIVE_INFINITY;
  await machine.up();
  expect(await machine.json('company', 'list')).toEqual([]);

  await machine.json('company', 'import', folder);
  expect(await machine.json('agent', 'list')).toHaveLength(AGENTS + 4);
  for (const words of [
    'Quokka',
    'pangolin',
    'Wholemeal',
    'Be warm',
    'Apache',
    'stocktake',
    'buy-flour',
    'timer.sh',
    'GH_TOKEN',
  ])
    expect(valve.sent).not.toContain(words);
});
