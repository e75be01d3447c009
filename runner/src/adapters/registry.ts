import type { Offer } from '@company-agents/shared/contract/runners';
import { parse } from '@company-agents/shared/parse';
import { bundled } from '../base/bundle.ts';
import { type AdapterConfig, type ProcessConfig, processConfig } from '../config/adapters.ts';
import { type Endpoint, endpoint } from '../config/http-endpoint.ts';
import type { Config } from '../config/schema.ts';
import { findProgram } from '../host/processes/which.ts';
import {
  binaryOf,
  CLAUDE_CODE,
  CODEX,
  CURSOR,
  defaultModelOf,
  GEMINI_CLI,
  HERMES,
  OPENCLAW,
  OPENCODE,
  PI,
  type Runtime,
} from './clis/runtimes.ts';
import { type Planner, reported } from './credentials/plan.ts';
import { planProgram } from './credentials/program.ts';
import type { AdapterEntry } from './entry.ts';
import { JsonLinesAdapter } from './json-lines/adapter.ts';
import { adapterForCommand, readAgentCommand } from './json-lines/agent-command.ts';
import { fromModule } from './modules.ts';
import type { Abilities, Adapter } from './sdk/adapter.ts';
import { unsetVariable, variablesNeededBy } from './sdk/templates.ts';

/** A program on the stdio protocol reports cost as it goes, and the runner itself holds its tool calls. */
export const PROTOCOL_ABILITIES: Abilities = { usage: 'live', holds: true, resumes: false };
export const NO_ABILITIES: Abilities = { usage: 'none', holds: false, resumes: false };

export const EXAMPLE_ADAPTER = 'example';

/** Runs the command in an agent's own `adapterConfig`, where the machine's owner has approved it. */
const AGENT_COMMAND: AdapterEntry = {
  name: 'process',
  title: 'A command',
  source: 'built-in',
  offered: true,
  problems: [],
  prerequisites: ['A command in its adapterConfig, approved on each machine that runs it.'],
  abilities: PROTOCOL_ABILITIES,
  plan(lookup) {
    const { meter, env } = readAgentCommand(lookup.adapterConfig);
    return meter ? planProgram(lookup, env) : reported('adapter');
  },
  create: adapterForCommand,
};

/** Calls the URL in an agent's own `adapterConfig`, on the same terms. */
const AGENT_ENDPOINT: AdapterEntry = {
  ...AGENT_COMMAND,
  name: 'http',
  title: 'An HTTP endpoint',
  prerequisites: ['A url in its adapterConfig, approved on each machine that calls it.'],
  abilities: NO_ABILITIES,
  plan: undefined,
  create: (adapterConfig) => endpointAdapter('http', parse(endpoint, adapterConfig, 'adapterConfig')),
};

/** Each adapter's code is loaded when it is first used. */
const AGENT_CLIS: [Runtime, AdapterEntry['create']][] = [
  [CLAUDE_CODE, async () => new (await import('./claude-code/adapter.ts')).ClaudeCodeAdapter()],
  [CODEX, async () => new (await import('./clis/codex.ts')).CodexAdapter()],
  [GEMINI_CLI, async () => new (await import('./clis/gemini-cli.ts')).GeminiCliAdapter()],
  [OPENCODE, async () => new (await import('./clis/opencode.ts')).OpenCodeAdapter()],
  [PI, async () => new (await import('./clis/pi.ts')).PiAdapter()],
  [OPENCLAW, async () => new (await import('./clis/openclaw.ts')).OpenClawAdapter()],
  [CURSOR, async () => new (await import('./clis/cursor.ts')).CursorAdapter()],
  [HERMES, async () => new (await import('./clis/hermes.ts')).HermesAdapter()],
];

/** Where each of them finds its API key. */
const PLANNERS = new Map<Runtime, Planner>([
  [CLAUDE_CODE, async (lookup) => (await import('./credentials/claude-code.ts')).planClaudeCode(lookup)],
  [CODEX, async (lookup) => (await import('./credentials/codex.ts')).planCodex(lookup)],
  [GEMINI_CLI, async (lookup) => (await import('./credentials/gemini-cli.ts')).planGeminiCli(lookup)],
  [OPENCODE, async (lookup) => (await import('./credentials/opencode.ts')).planOpenCode(lookup)],
  [PI, async (lookup) => (await import('./credentials/pi.ts')).planPi(lookup)],
  [OPENCLAW, async (lookup) => (await import('./credentials/openclaw.ts')).planOpenClaw(lookup)],
]);

/** Every adapter by name. One in `config.json` replaces a built-in of the same name. */
export function listAdapters(
  config: Config,
  env: NodeJS.ProcessEnv = process.env,
): Map<string, AdapterEntry> {
  const configured = Object.entries(config.adapters).map(([name, settings]) =>
    fromConfig(name, settings, env),
  );
  const builtIn = AGENT_CLIS.map(([runtime, create]) => ({ ...fromRuntime(runtime, env), create }));
  return new Map(
    [...builtIn, example(), AGENT_COMMAND, AGENT_ENDPOINT, ...configured].map((entry) => [entry.name, entry]),
  );
}

/** The part of a machine's offer that says what it can run. */
export function offeredAdapters(entries: Map<string, AdapterEntry>): Pick<Offer, 'adapters' | 'abilities'> {
  const offered = [...entries.values()].filter((entry) => entry.offered);
  return {
    adapters: offered.map(({ name }) => name),
    abilities: Object.fromEntries(offered.map(({ name, abilities }) => [name, abilities])),
  };
}

function fromRuntime(runtime: Runtime, env: NodeJS.ProcessEnv): Omit<AdapterEntry, 'create'> {
  const { name, title, prefix, install, login, abilities } = runtime;
  const binary = binaryOf(runtime, env);
  const program = findProgram(binary, env);
  return {
    name,
    title,
    source: 'built-in',
    offered: Boolean(program || env[`${prefix}_BIN`]),
    problems: program ? [] : [`"${binary}" was not found. Install ${title}, or set ${prefix}_BIN.`],
    prerequisites: [install, login],
    program,
    plan: PLANNERS.get(runtime),
    defaultModel: defaultModelOf(runtime, env),
    abilities,
  };
}

function example(): AdapterEntry {
  const program = processConfig.parse({
    type: 'process',
    binary: process.execPath,
    args: [bundled('example-agent.js')],
  });
  const create = () => new JsonLinesAdapter(EXAMPLE_ADAPTER, program);
  return {
    name: EXAMPLE_ADAPTER,
    source: 'built-in',
    offered: true,
    problems: [],
    abilities: PROTOCOL_ABILITIES,
    create,
  };
}

function fromConfig(name: string, settings: AdapterConfig, env: NodeJS.ProcessEnv): AdapterEntry {
  if (settings.type !== 'http') {
    const entry =
      settings.type === 'process' ? fromProgram(name, settings, env) : fromModule(name, settings, env);
    const plan: Planner = (lookup) => planProgram(lookup, settings.type === 'process' ? settings.env : {});
    return Object.assign(entry, { plan: settings.meter ? plan : undefined });
  }
  return {
    name,
    source: 'config',
    offered: true,
    problems: unsetVariables([JSON.stringify(settings)], env),
    costModel: settings.costModel,
    // The rate limit belongs to the endpoint, whichever model is behind it.
    abilities: { ...NO_ABILITIES, usage: settings.protocol === 'sse' ? 'live' : 'none', provider: name },
    create: () => endpointAdapter(name, settings),
  };
}

async function endpointAdapter(name: string, settings: Endpoint): Promise<Adapter> {
  return new (await import('./http/adapter.ts')).EndpointAdapter(name, settings);
}

function unsetVariables(templates: string[], env: NodeJS.ProcessEnv): string[] {
  const needed = new Set(templates.flatMap(variablesNeededBy));
  return [...needed].filter((variable) => env[variable] === undefined).map(unsetVariable);
}

function fromProgram(name: string, settings: ProcessConfig, env: NodeJS.ProcessEnv): AdapterEntry {
  const { binary, args, cwd = '', costModel } = settings;
  const problems = unsetVariables([binary, cwd, ...args, ...Object.values(settings.env)], env);
  const checkable = !/[{]/.test(binary) && !settings.env.PATH && !cwd;
  if (checkable && !findProgram(binary, env))
    problems.push(`"${binary}" was not found. Install it, or give its full path.`);
  return {
    name,
    source: 'config',
    offered: true,
    problems,
    costModel,
    abilities: settings.protocol === 'none' ? NO_ABILITIES : PROTOCOL_ABILITIES,
    create: () => new JsonLinesAdapter(name, settings),
  };
}
