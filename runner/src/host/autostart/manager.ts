import { spawnSync } from 'node:child_process';

/** Runs one command of a service manager, and returns what went wrong, if anything. */
export function runManager([program = '', ...args]: string[]): string | undefined {
  const { status, stderr, error } = spawnSync(program, args, { encoding: 'utf8' });
  if (error) return `${program} could not be run (${error.message}).`;
  return status === 0 ? undefined : stderr.trim() || `it exited with ${status}.`;
}
