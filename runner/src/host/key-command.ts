import { homedir } from 'node:os';
import { execa } from 'execa';
import { UserError } from '../base/errors.ts';

const PATIENCE_MS = 60_000;

/** How to run a program that prints a credential: with no way to prompt, and bounded in time and output. */
export const credentialOptions = (timeout: number) =>
  ({
    cwd: homedir(),
    stdin: 'ignore',
    stderr: 'ignore',
    timeout,
    killSignal: 'SIGKILL',
    killDescendants: true,
    maxBuffer: 65_536,
    reject: false,
  }) as const;

/** Runs a command from the owner's own settings that prints an API key. It runs outside any sandbox. */
export async function keyFromCommand(command: string, setting: string): Promise<string> {
  const { stdout, exitCode, timedOut } = await execa(command, {
    shell: true,
    ...credentialOptions(PATIENCE_MS),
  });
  const key = stdout.trim();
  if (exitCode === 0 && /^[\x21-\x7e]+$/.test(key)) return key;
  // Its output may hold the key, so the message leaves it out.
  const failure = timedOut ? `took over ${PATIENCE_MS / 1000} s` : `exited with code ${exitCode}`;
  throw new UserError(`${setting} ${exitCode === 0 ? 'printed no key, or more than a key' : failure}.`);
}
