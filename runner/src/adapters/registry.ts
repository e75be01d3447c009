import { bundled } from '../bundle.ts';
import type { Config } from '../config/schema.ts';
import { findProgram } from '../processes/which.ts';
import { ClaudeCodeAdapter, claudeBinary } from './claude-code/adapter.ts';
import { type AdapterConfig, processConfig } from './config.ts';
import { JsonLinesAdapter } from './json-lines/adapter.ts';
import type { Adapter } from './sdk/adapter.ts';
import { unsetVariable, variablesNeededBy } from './sdk/templates.ts';

/** An adapter that this machine knows of. */
export interface AdapterEntry {
  name: string;
  source: 'built-in' | 'config';
  /**
   * Whether the machine takes work for it. One that its owner named is offered even with problems,
   * so that a task fails with the cause instead of waiting without one.
   */
  offered: boolean;
  problems: string[];
  costModel?: string;
  create(): Adapter;
}

export const EXAMPLE_ADAPTER = 'example';

/** Every adapter by name. One in `config.json` replaces a built-in of the same name. */
export function listAdapters(
  config: Config,
  env: NodeJS.ProcessEnv = process.env,
): Map<string, AdapterEntry> {
  const configured = Object.entries(config.adapters).map(([name, settings]) =>
    fromConfig(name, settings, env),
  );
  return new Map([claudeCode(env), example(), ...configured].map((entry) => [entry.name, entry]));
}

function claudeCode(env: NodeJS.ProcessEnv): AdapterEntry {
  const binary = claudeBinary(env);
  const problems = findProgram(binary, env)
    ? []
    : [`"${binary}" was not found. Install Claude Code, or set CLAUDE_CODE_BIN.`];
  const offered = !problems.length || Boolean(env.CLAUDE_CODE_BIN);
  return {
    name: 'claude-code',
    source: 'built-in',
    offered,
    problems,
    create: () => new ClaudeCodeAdapter(),
  };
}

function example(): AdapterEntry {
  const program = processConfig.parse({
    type: 'process',
    binary: process.execPath,
    args: [bundled('example-agent.js')],
  });
  const create = () => new JsonLinesAdapter(EXAMPLE_ADAPTER, program);
  return { name: EXAMPLE_ADAPTER, source: 'built-in', offered: true, problems: [], create };
}

function fromConfig(name: string, settings: AdapterConfig, env: NodeJS.ProcessEnv): AdapterEntry {
  const { binary, args, cwd = '', costModel } = settings;
  const needed = new Set([binary, cwd, ...args, ...Object.values(settings.env)].flatMap(variablesNeededBy));
  const problems = [...needed].filter((variable) => env[variable] === undefined).map(unsetVariable);
  const checkable = !/[{]/.test(binary) && !settings.env.PATH && !cwd;
  if (checkable && !findProgram(binary, env))
    problems.push(`"${binary}" was not found. Install it, or give its full path.`);
  return {
    name,
    source: 'config',
    offered: true,
    problems,
    costModel,
    create: () => new JsonLinesAdapter(name, settings),
  };
}
