import { mkdtempSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { RUNTIMES } from '../../adapters/clis/runtimes.ts';
import type { AdapterEntry } from '../../adapters/entry.ts';
import { UserError } from '../../base/errors.ts';
import type { Home } from '../../base/paths.ts';
import type { LiveConfig } from '../../config/live.ts';
import type { Config } from '../../config/schema.ts';
import type { Command } from '../../host/processes/child.ts';
import { findProgram } from '../../host/processes/which.ts';
import { bubblewrapArgs } from '../../host/sandbox/bubblewrap.ts';
import { detectSandbox, type SandboxTool } from '../../host/sandbox/detect.ts';
import type { Bounds } from '../../host/sandbox/rules.ts';
import { rulesFor } from '../../host/sandbox/rules.ts';
import { seatbeltArgs } from '../../host/sandbox/seatbelt.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { Equip } from '../../run/setup.ts';

/** Confines every process of a run, or says in its log why not. */
export const equipSandbox =
  (home: Home, config: LiveConfig, adapter: AdapterEntry): Equip =>
  (setup, run) => {
    let chosen: Promise<SandboxTool | undefined> | undefined;
    setup.wrappers.push(async (command) => {
      chosen ??= choose(config.current, adapter, run);
      const tool = await chosen;
      const workspace = run.workspace.path;
      const bounds = {
        workspace,
        ours: [home.root, home.instance, dirname(workspace)],
        config: config.current.sandbox,
      };
      return tool ? confine(tool, command, bounds, setup.resources) : command;
    });
  };

async function choose(
  { sandbox, adapters }: Config,
  { name, source }: AdapterEntry,
  run: RunHandle,
): Promise<SandboxTool | undefined> {
  const without = (reason: string) => void run.log.write('system', `No sandbox. ${reason}`);
  if (sandbox.mode === 'off') return without('It is off in config.json.');

  // Whoever wrote the agent's own config may ask for the sandbox, but cannot refuse it.
  const settings: object[] = [adapters[name] ?? {}, run.grant.agent.adapterConfig];
  const required =
    sandbox.mode === 'required' || settings.some((each) => 'sandbox' in each && each.sandbox === true);
  const agentCli = source === 'built-in' && RUNTIMES.some((runtime) => runtime.name === name);
  if (!required && !agentCli) return without('Set "sandbox": true on its adapter to have one.');

  const found = await detectSandbox();
  if ('problem' in found) {
    if (required) throw new UserError(`This run needs the sandbox, and there is none. ${found.problem}`);
    return without(found.problem);
  }
  run.log.write('system', `Sandboxed with ${found.name}.`);
  return found;
}

function confine(
  tool: SandboxTool,
  command: Command,
  bounds: Bounds,
  resources: AsyncDisposableStack,
): Command {
  const bin = findProgram(command.bin, command.env, command.cwd);
  if (!bin) {
    throw new UserError(
      `Cannot start "${command.bin}": the program was not found. Install it, or give its full path.`,
    );
  }
  const rules = rulesFor(command, bounds);
  const linux = tool.name === 'bubblewrap';
  const temporary = linux ? '/tmp' : temporaryFolder(resources);
  const inner = { ...command, bin, env: { ...cachesIn(temporary), ...command.env, TMPDIR: temporary } };
  const args = linux
    ? bubblewrapArgs(inner, rules)
    : seatbeltArgs(inner, [...rules, { path: temporary, access: 'writable' }]);
  return { ...inner, bin: tool.bin, args };
}

/** Seatbelt mounts nothing, so the run gets a real folder. */
function temporaryFolder(resources: AsyncDisposableStack): string {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'ca-')));
  resources.defer(() => rm(path, { recursive: true, force: true }));
  return path;
}

/** These tools fail when their usual folder is read-only. */
function cachesIn(temporary: string): Record<string, string> {
  return {
    CLAUDE_CODE_TMPDIR: temporary,
    npm_config_cache: join(temporary, 'npm-cache'),
    UV_CACHE_DIR: join(temporary, 'uv-cache'),
    GOCACHE: join(temporary, 'go-cache'),
  };
}
