import type { Abilities, Adapter, Variables } from './sdk/adapter.ts';

/** What is known of an agent CLI without running it, or loading its adapter. */
export interface Runtime {
  name: string;
  title: string;
  binary: string;
  /** Its settings in the runner's environment are `<prefix>_BIN`, `_MODEL` and `_EXTRA_ARGS`. */
  prefix: string;
  install: string;
  login: string;
  defaultModel?: string;
  abilities: Abilities;
  create(): Promise<Adapter>;
}

export const binaryOf = ({ prefix, binary }: Runtime, env: Variables): string =>
  env[`${prefix}_BIN`] || binary;

export const defaultModelOf = ({ prefix, defaultModel }: Runtime, env: Variables): string | undefined =>
  env[`${prefix}_MODEL`] || defaultModel;

export const CLAUDE_CODE: Runtime = {
  name: 'claude-code',
  title: 'Claude Code',
  binary: 'claude',
  prefix: 'CLAUDE_CODE',
  install: 'Install Claude Code: npm install -g @anthropic-ai/claude-code',
  login: 'Export ANTHROPIC_API_KEY before starting company-agents up, or run `claude` once to sign in.',
  defaultModel: 'claude-sonnet-4-6',
  abilities: { usage: 'live', holds: true, resumes: true, provider: 'anthropic' },
  create: async () => new (await import('./claude-code/adapter.ts')).ClaudeCodeAdapter(),
};

export const RUNTIMES = [CLAUDE_CODE];
