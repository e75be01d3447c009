import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { errorCode, UserError } from '../base/errors.ts';
import type { Command } from './processes/child.ts';
import { signalGroup } from './processes/child.ts';
import type { Environment } from './processes/environment.ts';
import { baseEnvironment, pickVariables } from './processes/environment.ts';

const TIMEOUT_MS = 10 * 60_000;
const OUTPUT_BYTES = 512 * 1024 * 1024;
const STDERR_CHARS = 8000;
/** Git removes its lock files when it is asked to stop. */
const STOP_GRACE_MS = 1000;

/** Git for Windows accepts this spelling too, and rejects the native one. */
export const NOWHERE = '/dev/null';

const CREDENTIALS =
  /^(SSH_AUTH_SOCK|GIT_SSH(_COMMAND|_VARIANT)?|GIT_ASKPASS|GIT_CONFIG_(GLOBAL|SYSTEM|NOSYSTEM|COUNT|KEY_\d+|VALUE_\d+)|GIT_SSL_\w+|(GH|GITHUB|GITLAB|GH_ENTERPRISE)_TOKEN|GH_CONFIG_DIR|GNUPGHOME|DBUS_SESSION_BUS_ADDRESS)$/;

/** What git and its credential helpers need to sign in, and to sign, as the machine's owner. */
export const ownerEnvironment = (): Environment => ({
  ...pickVariables(process.env, CREDENTIALS),
  GIT_ALLOW_PROTOCOL: 'https:http:ssh:git:file',
});

export interface GitOptions {
  cwd?: string;
  env?: Environment;
  /** Bytes, or an open file. */
  input?: string | Buffer | number;
  signal?: AbortSignal;
  timeoutMs?: number;
  maxBytes?: number;
  /** Puts the command in a sandbox. */
  confine?: (command: Command) => Command;
  /** Takes the output as it comes, so that none of it is held. */
  onOutput?: (chunk: Buffer) => void;
  /** Takes the end of what a command that succeeded said on stderr. */
  onWarnings?: (text: string) => void;
}

/** Git ran, and failed. */
export class GitError extends UserError {
  readonly exitCode: number | null;
  readonly stdout: Buffer;
  readonly stderr: string;

  constructor(verb: string, exitCode: number | null, stdout: Buffer, stderr: string) {
    super(`git ${verb} failed: ${stderr || `it exited with ${exitCode}`}`);
    [this.exitCode, this.stdout, this.stderr] = [exitCode, stdout, stderr];
  }
}

/** Runs git with an allow-listed environment and no way to prompt. `settings` are `name=value` pairs for this call. */
export function runGit(settings: string[], args: string[], options: GitOptions): Promise<Buffer> {
  const {
    input,
    signal,
    timeoutMs = TIMEOUT_MS,
    maxBytes = OUTPUT_BYTES,
    confine = (each) => each,
  } = options;
  const [verb = ''] = args;
  const { promise, resolve, reject } = Promise.withResolvers<Buffer>();
  if (signal?.aborted) return Promise.reject(new UserError(`git ${verb} was stopped.`));
  const command = confine({
    bin: 'git',
    args: [...settings.flatMap((each) => ['-c', each]), ...args],
    cwd: options.cwd ?? tmpdir(),
    env: {
      ...baseEnvironment(),
      ...options.env,
      GIT_TERMINAL_PROMPT: '0',
      GCM_INTERACTIVE: 'never',
      LC_ALL: 'C',
    },
  });
  const child = spawn(command.bin, command.args, {
    cwd: command.cwd,
    env: command.env,
    // With no terminal ssh cannot prompt, and Ctrl-C cannot cut short the saving of work.
    detached: process.platform !== 'win32',
    stdio: [typeof input === 'number' ? input : input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    windowsHide: true,
  });

  const chunks: Buffer[] = [];
  let [bytes, stderr, stopped] = [0, '', ''];
  let forcing: NodeJS.Timeout | undefined;
  const kill = (name: NodeJS.Signals) => {
    signalGroup(child.pid, name);
    child.kill(name);
  };
  const stop = (why: string) => {
    if (stopped) return;
    stopped = why;
    kill('SIGTERM');
    forcing = setTimeout(() => {
      kill('SIGKILL');
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
    }, STOP_GRACE_MS);
  };
  const onAbort = () => stop('was stopped');
  const timer = setTimeout(stop, timeoutMs, `gave no answer in ${timeoutMs / 1000} s`);
  signal?.addEventListener('abort', onAbort);

  if (typeof input !== 'number') child.stdin?.on('error', () => {}).end(input);
  child.stdout?.on(
    'data',
    options.onOutput ??
      ((chunk: Buffer) => {
        bytes += chunk.length;
        if (bytes > maxBytes) stop(`printed more than the limit of ${maxBytes} bytes`);
        else chunks.push(chunk);
      }),
  );
  child.stderr?.setEncoding('utf8').on('data', (text) => {
    stderr = (stderr + text).slice(-STDERR_CHARS);
  });
  child.once('error', (error) => {
    const missing = errorCode(error) === 'ENOENT' && existsSync(command.cwd);
    reject(missing ? new UserError('git was not found. Install it.') : error);
  });
  child.once('close', (code) => {
    clearTimeout(timer);
    clearTimeout(forcing);
    signal?.removeEventListener('abort', onAbort);
    if (code === 0) options.onWarnings?.(stderr);
    if (code === 0 && bytes <= maxBytes) resolve(Buffer.concat(chunks));
    else if (stopped) reject(new UserError(`git ${verb} ${stopped}.`));
    else reject(new GitError(verb, code, Buffer.concat(chunks), stderr.trim()));
  });
  return promise;
}
