import { execa, type Options } from 'execa';
import { errorCode, UserError } from '../base/errors.ts';
import { baseEnvironment } from './processes/environment.ts';

const TIMEOUT_MS = 10 * 60_000;
const OUTPUT_BYTES = 512 * 1024 * 1024;
/** Git for Windows accepts this spelling too, and rejects the native one. */
const NOWHERE = '/dev/null';

/** Runs git on a workspace's repository, with none of the user's configuration and no hooks. */
export async function git(cwd: string, ...args: string[]): Promise<string> {
  return (await gitBytes(cwd, ...args)).toString().trim();
}

export function gitBytes(cwd: string, ...args: string[]): Promise<Buffer> {
  return runGit(cwd, args, { GIT_CONFIG_GLOBAL: NOWHERE, GIT_CONFIG_NOSYSTEM: '1' });
}

export async function runGit(cwd: string, args: string[], env: Record<string, string>): Promise<Buffer> {
  const settings = [`core.hooksPath=${NOWHERE}`, 'core.fsmonitor=false', 'gc.auto=0'].flatMap((each) => [
    '-c',
    each,
  ]);
  const result = await spawnGit(['--git-dir=.git', ...settings, ...args], {
    cwd,
    env,
    // Ctrl-C goes to a whole process group, and must not cut short the saving of work.
    detached: process.platform !== 'win32',
    maxBuffer: OUTPUT_BYTES,
    timeout: TIMEOUT_MS,
  });
  if (!result.failed) return Buffer.from(result.stdout);
  throw new UserError(
    `git ${args[0]} failed: ${Buffer.from(result.stderr).toString().trim() || result.shortMessage}`,
  );
}

type GitOptions = Pick<Options, 'cwd' | 'detached' | 'maxBuffer' | 'timeout'> & {
  env: Record<string, string>;
  input?: string;
};

/** Runs git with an allow-listed environment and no prompts. The caller decides what a failure means. */
export async function spawnGit(args: string[], { env, input, ...options }: GitOptions) {
  const result = await execa('git', args, {
    ...options,
    ...(input === undefined ? { stdin: 'ignore' } : { input }),
    env: { ...baseEnvironment(), ...env, GIT_TERMINAL_PROMPT: '0', LC_ALL: 'C' },
    extendEnv: false,
    encoding: 'buffer',
    stripFinalNewline: false,
    reject: false,
  });
  if (errorCode(result) === 'ENOENT') throw new UserError('git was not found. Install it.');
  return result;
}
