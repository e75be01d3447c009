import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startFaultProxy } from '../support/fault-proxy.ts';
import { connectedMachine, newMachine, newPlane } from '../support/fixtures.ts';

/** A control plane, and an owner's machine that runs nothing and whose network is sound. */
export async function startCluster(startPlane = newPlane) {
  const plane = await startPlane();
  // The proxies keep their addresses when the control plane comes back on another port.
  const network = await startFaultProxy(() => plane.url);
  const owner = Object.assign(await connectedMachine(network.url, {}, '--max-runs', '0'), { network });

  /** Joins a machine to the owner's current company, behind a `network` of its own. */
  async function addRunner(options) {
    const runner = newMachine(options);
    await runner.json('join', (await owner.json('invite')).code);
    runner.companyId = owner.companyId;
    runner.network = await startFaultProxy(() => plane.url);
    pointAt(runner, runner.network.url);
    await runner.up();
    runner.id = (await runner.get('/api/machine')).id;
    return runner;
  }
  return { plane, owner, addRunner };
}

function pointAt(machine, url) {
  writeFileSync(join(machine.instance, 'connection.json'), JSON.stringify({ version: 1, url }));
}
