import { execFile } from 'node:child_process';
import type { SandboxConfig } from '../../config/sandbox.ts';
import { findProgram } from '../processes/which.ts';
import { ISOLATION } from './bubblewrap.ts';
import { seatbeltArgs } from './seatbelt.ts';

/**
 * The runner drives these itself. `@anthropic-ai/sandbox-runtime` 0.0.84 wraps the same two, but keeps one
 * configuration for the whole process, where a runner has many workspaces, and leaves an agent no grace period.
 */
export interface SandboxTool {
  name: 'bubblewrap' | 'Seatbelt';
  bin: string;
}
type Detection = SandboxTool | { problem: string };

const PROBE_MS = 30_000;
let working: SandboxTool | undefined;

/** Tests the system's sandbox by running it. A failure is not cached, so fixing it needs no restart. */
export async function detectSandbox(): Promise<Detection> {
  const found = working ?? (await probe());
  if ('bin' in found) working = found;
  return found;
}

/** The state of the sandbox in a sentence, for `up` and `doctor`. */
export async function describeSandbox({ mode: set, allowHosts }: SandboxConfig) {
  const mode = allowHosts ? 'required' : set;
  if (mode === 'off') {
    const detail = 'The sandbox is off in config.json: agents can read and write all that you can.';
    return { status: 'note', detail } as const;
  }
  const found = await detectSandbox();
  if ('bin' in found) {
    const who = mode === 'required' ? 'every agent' : 'the agent CLIs, and adapters that ask for it';
    const network = allowHosts ? `, with the network limited to ${allowHosts.length} listed host(s)` : '';
    return { status: 'ok', detail: `${found.name}, for ${who}${network}` } as const;
  }
  return mode === 'required'
    ? ({ status: 'fail', detail: `The sandbox is required, so no agent can run. ${found.problem}` } as const)
    : ({
        status: 'note',
        detail: `There is no sandbox, so agents can read and write all that you can. ${found.problem}`,
      } as const);
}

async function probe(): Promise<Detection> {
  const nothing = { bin: '/bin/sh', args: ['-c', ':'], env: {}, cwd: '/' };
  if (process.platform === 'darwin') {
    return attempt({ name: 'Seatbelt', bin: '/usr/bin/sandbox-exec' }, seatbeltArgs(nothing, []), '');
  }
  if (process.platform !== 'linux') return { problem: 'It needs Linux, WSL 2 or macOS.' };
  const bin = findProgram('bwrap');
  if (!bin) return { problem: 'Install bubblewrap: bwrap was not found.' };
  const remedy = ' It needs unprivileged user namespaces: see docs/security.md#the-sandbox.';
  return attempt({ name: 'bubblewrap', bin }, [...ISOLATION, nothing.bin, ...nothing.args], remedy);
}

function attempt(tool: SandboxTool, args: string[], remedy: string): Promise<Detection> {
  return new Promise((resolve) => {
    execFile(tool.bin, args, { env: {}, timeout: PROBE_MS }, (error, _, stderr) => {
      resolve(error ? { problem: `${tool.name} failed (${stderr.trim() || error.code}).${remedy}` } : tool);
    });
  });
}
