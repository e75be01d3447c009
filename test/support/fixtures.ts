import { spawn } from 'node:child_process';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { TestMachine } from './machine.ts';

export const SETUP_TOKEN = 'a-setup-token-for-tests';

/** A machine for one test, not yet started. */
export function newMachine(options) {
  const machine = new TestMachine(options);
  onTestFinished(() => machine.dispose(), 60_000);
  return machine;
}

/** A machine that is up for a whole file. Tests keep apart by creating companies of their own. */
export function sharedMachine(options, ...flags) {
  const machine = new TestMachine(options);
  beforeAll(() => machine.up(...flags));
  afterAll(() => machine.dispose());
  return machine;
}

/** A control plane alone, for one test. */
export async function newPlane() {
  const plane = newMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } });
  await plane.serve();
  return plane;
}

/** A running machine that owns the control plane at `url`, for one test. */
export async function connectedMachine(url, options, ...flags) {
  const machine = newMachine(options);
  await machine.json('connect', url, '--setup-token', SETUP_TOKEN);
  return machine.up(...flags);
}

/**
 * A running machine that has joined the current company of `owner`, for one test. The owner must be
 * on a served control plane: `connectedMachine((await newPlane()).url)`. Beside a machine's own options,
 * `invite` holds the invite's terms, such as `{ role: 'viewer' }`, or `{ url }` to go through a proxy.
 */
export async function joinedMachine(owner, { invite = {}, ...options } = {}, ...flags) {
  const machine = newMachine(options);
  const { code } = await owner.api('POST', '/invites', invite);
  const { deviceId, member } = await machine.json('join', code);
  Object.assign(machine, { companyId: owner.companyId, deviceId, memberId: member.id });
  return machine.up(...flags);
}

/** The environment of a machine that dies if an input makes it hold more than 256 MB of objects. */
export const MEMORY_CAP = { NODE_OPTIONS: '--max-old-space-size=256' };

/** Keeps two cores busy until the test ends. */
export function loadTheCpu() {
  const burners = [1, 2].map(() =>
    spawn('sh', ['-c', 'while kill -0 $PPID; do :; done'], { stdio: 'ignore' }),
  );
  onTestFinished(() => {
    for (const burner of burners) burner.kill('SIGKILL');
  });
}
