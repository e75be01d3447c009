import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { until } from '../support/machine.ts';
import { descendantsOf } from '../support/processes.ts';

/** One archive for each release. Their keys guard nothing but these made-up companies. */
export const FIXTURES = join(import.meta.dirname, 'fixtures');
/** A home and a served control plane that a release left in the middle of their work. */
export const UNDER_WAY = join(import.meta.dirname, 'under-way');
export const PASSPHRASE = 'the passphrase of the fixtures';

export const ATTACHED = 'An attached file: ✓';

/** The address of the fixtures' repository. It is kept in the home, and git is told where that is now. */
export const REMOTE = '/fixtures/app.git';
export const remoteOf = ({ home }) => join(home, 'app.git');
export function findRemote(machine) {
  writeFileSync(join(machine.dir, '.gitconfig'), `[url "${remoteOf(machine)}"]\ninsteadOf = ${REMOTE}\n`);
}

const CENTURY = 36_500;
/** A fixture is opened years after it was recorded. */
export const KEEP_ALL = { failedDays: CENTURY, logDays: CENTURY, savedWorkDays: CENTURY };

/** An agent that needs nothing from the checkout in which it was recorded. */
export const shellAdapter = (script) => ({ type: 'process', binary: 'sh', args: ['-c', script] });
export const says = (event) => `echo '${JSON.stringify(event)}'`;
export const awaits = (signal) => `until [ -e ../${signal} ]; do sleep 0.1; done`;

/** Lets the agents go on that wait for `name`. No archive holds a signal. */
export function signal({ instance }, name) {
  mkdirSync(join(instance, 'runs'), { recursive: true });
  writeFileSync(join(instance, 'runs', name), '');
}

/** The run of `agent` ends while the control plane cannot hear of it, and then both die. */
export async function dieWithUnsentEvents(machine, plane, agent, signalName) {
  await until(() => machine.output.includes(`(${agent}) started`));
  const workerd = descendantsOf(plane.process.pid).find(({ name }) => name === 'workerd');
  process.kill(workerd.pid, 'SIGSTOP');
  signal(machine, signalName);
  await until(() => machine.output.includes(`(${agent}) ended`));
  for (const each of [machine, plane]) each.process.kill('SIGSTOP');
  process.kill(workerd.pid, 'SIGKILL');
  for (const each of [machine, plane]) await each.stop('SIGKILL');
}

export function refuseToReplace(archive) {
  if (existsSync(archive)) throw new Error(`${archive} exists, and a released home is never recorded again.`);
}

export function pack({ home }, archive) {
  mkdirSync(dirname(archive), { recursive: true });
  const left = ['cache', ...['processes', 'runs/go', 'runs/end'].map((path) => `instances/default/${path}`)];
  const excluded = left.map((path) => `--exclude=./${path}`);
  execFileSync('tar', ['-czf', archive, '--numeric-owner', ...excluded, '-C', home, '.']);
}

export function unpack({ home }, archive) {
  execFileSync('tar', ['-xzf', archive, '--no-same-owner', '-C', home]);
}
