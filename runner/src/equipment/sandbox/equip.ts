import { mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { findName } from '@company-agents/shared/input/names';
import { RUNTIMES } from '../../adapters/clis/runtimes.ts';
import type { AdapterEntry } from '../../adapters/entry.ts';
import { UserError } from '../../base/errors.ts';
import type { Home } from '../../base/paths.ts';
import { proxyEnvFor } from '../../base/proxy.ts';
import type { LiveConfig } from '../../config/live.ts';
import type { Config } from '../../config/schema.ts';
import type { Command } from '../../host/processes/child.ts';
import { findProgram } from '../../host/processes/which.ts';
import { bubblewrapArgs } from '../../host/sandbox/bubblewrap.ts';
import { detectSandbox, type SandboxTool } from '../../host/sandbox/detect.ts';
import type { Network } from '../../host/sandbox/network.ts';
import type { Bounds, Rule } from '../../host/sandbox/rules.ts';
import { isWithin, rulesFor } from '../../host/sandbox/rules.ts';
import { seatbeltArgs } from '../../host/sandbox/seatbelt.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { Equip, RunSetup } from '../../run/setup.ts';

/** Confines every process of a run, or says in its log why not. */
export const equipSandbox =
  (home: Home, config: LiveConfig, adapter: AdapterEntry, gatewayUrl: string): Equip =>
  (setup, run) => {
    let chosen: Promise<SandboxTool | undefined> | undefined;
    const networks = new Map<number, Promise<Network | undefined>>();
    setup.sandbox = () => (chosen ??= choose(config.current, adapter, run));
    setup.wrappers.push(async (command) => {
      const tool = await setup.sandbox();
      const workspace = run.workspace.path;
      const bounds = {
        workspace,
        ours: [home.root, home.instance, dirname(workspace)],
        config: config.current.sandbox,
        access: setup.access,
      };
      if (!tool) return command;
      // A set-up command runs before the run has a meter to reach.
      const reachable = setup.loopbackUrls.length;
      const network =
        networks.get(reachable) ?? limitNetwork(bounds.config.allowHosts, gatewayUrl, setup, run);
      networks.set(reachable, network);
      return confine(tool, command, bounds, await network, setup.resources);
    });
  };

/** An imported agent's settings, and those for a module or another machine's adapter, are stored as they were typed. */
const asksForSandbox = (settings: object): boolean =>
  Object.entries(settings).some(
    ([key, value]) =>
      findName(key, ['sandbox']) &&
      typeof value !== 'object' &&
      findName(String(value), ['true', 'yes', 'on', 'required']),
  );

async function choose(
  { sandbox, adapters }: Config,
  { name, source }: AdapterEntry,
  run: RunHandle,
): Promise<SandboxTool | undefined> {
  const without = (reason: string) => void run.log.write('system', `No sandbox. ${reason}`);
  if (sandbox.mode === 'off') return without('It is off in config.json.');

  // Whoever wrote the agent's own config may ask for the sandbox, but cannot refuse it.
  const settings: object[] = [adapters[name] ?? {}, run.grant.agent.adapterConfig];
  const required = sandbox.mode === 'required' || sandbox.allowHosts || settings.some(asksForSandbox);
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

async function limitNetwork(
  allowHosts: string[] | undefined,
  gatewayUrl: string,
  setup: RunSetup,
  { log }: RunHandle,
) {
  if (!allowHosts) return undefined;
  log.write('system', `Its network is limited to: ${['the runner', ...allowHosts].join(', ')}.`);
  const { openNetwork } = await import('../../host/sandbox/network.ts');
  return openNetwork(
    {
      allowHosts,
      loopbackUrls: [gatewayUrl, ...setup.loopbackUrls],
      outerProxy,
      onRefused: (host) => log.write('system', `The sandbox refused a connection to ${host}.`),
    },
    setup.resources,
  );
}

function outerProxy(url: URL): string | undefined {
  const { http_proxy, https_proxy, no_proxy = '' } = proxyEnvFor(url) ?? {};
  const direct = no_proxy.split(/[\s,]+/).map((entry) => entry.replace(/^\*?\./, ''));
  const skipped = direct.some((entry) => entry === '*' || `.${url.hostname}`.endsWith(`.${entry}`));
  return skipped ? undefined : (https_proxy ?? http_proxy);
}

async function confine(
  tool: SandboxTool,
  command: Command,
  bounds: Bounds,
  network: Network | undefined,
  resources: AsyncDisposableStack,
): Promise<Command> {
  const bin = findProgram(command.bin, command.env, command.cwd);
  if (!bin) {
    throw new UserError(
      `Cannot start "${command.bin}": the program was not found. Install it, or give its full path.`,
    );
  }
  const rules = rulesFor(command, bounds);
  const linux = tool.name === 'bubblewrap';
  const temporary = linux ? '/tmp' : temporaryFolder(resources);
  const inner = {
    ...command,
    bin,
    env: { ...cachesIn(temporary), ...command.env, ...network?.env, TMPDIR: temporary },
  };
  if (!linux) {
    const args = seatbeltArgs(inner, [...rules, { path: temporary, access: 'writable' }], network?.ports);
    return { ...inner, bin: tool.bin, args };
  }
  const copies = copiesFor(command, rules, resources);
  if (!network) return { ...inner, bin: tool.bin, args: bubblewrapArgs(inner, rules, { copies }) };
  const { bridged } = await import('../../host/sandbox/network.ts');
  const sockets = temporaryFolder(resources);
  const outer = await bridged(inner, network, sockets, resources);
  const args = bubblewrapArgs(outer, [...rules, { path: sockets, access: 'readOnly' }], {
    copies,
    offline: true,
  });
  return { ...inner, bin: tool.bin, args };
}

/** Writes the content that the command sees in the place of some files. A hidden file needs none. */
function copiesFor({ substitutes = [] }: Command, rules: Rule[], resources: AsyncDisposableStack) {
  return substitutes.flatMap(({ path: given, content }) => {
    const path = realpathSync(given);
    if (rules.findLast((rule) => isWithin(path, rule.path))?.access === 'hidden') return [];
    const copy = join(temporaryFolder(resources), 'copy');
    writeFileSync(copy, content, { mode: 0o600 });
    return [{ copy, path }];
  });
}

/** A real folder that goes when the run ends. Seatbelt mounts nothing, so there it is the run's `TMPDIR`. */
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
