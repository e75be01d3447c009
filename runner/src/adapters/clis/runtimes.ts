import type { Abilities, Variables } from '../sdk/adapter.ts';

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
  /** The runtime's own variable for its model, which comes after `<prefix>_MODEL`. */
  modelVariable?: string;
  abilities: Abilities;
}

export const binaryOf = ({ prefix, binary }: Runtime, env: Variables): string =>
  env[`${prefix}_BIN`] || binary;

export const defaultModelOf = (
  { prefix, modelVariable = '', defaultModel }: Runtime,
  env: Variables,
): string | undefined => env[`${prefix}_MODEL`] || env[modelVariable] || defaultModel;

export const CLAUDE_CODE: Runtime = {
  name: 'claude-code',
  title: 'Claude Code',
  binary: 'claude',
  prefix: 'CLAUDE_CODE',
  install: 'Install Claude Code: npm install -g @anthropic-ai/claude-code',
  login: 'Export ANTHROPIC_API_KEY before starting company-agents up, or run `claude` once to sign in.',
  defaultModel: 'claude-sonnet-4-6',
  modelVariable: 'ANTHROPIC_MODEL',
  abilities: { usage: 'live', holds: true, resumes: true, provider: 'anthropic' },
};

export const CODEX: Runtime = {
  name: 'codex',
  title: 'Codex',
  binary: 'codex',
  prefix: 'CODEX',
  install: 'Install Codex: npm install -g @openai/codex',
  login: 'Export OPENAI_API_KEY before starting company-agents up, or run `codex login`.',
  abilities: { usage: 'live', holds: false, resumes: true, provider: 'openai' },
};

export const GEMINI_CLI: Runtime = {
  name: 'gemini-cli',
  title: 'Gemini CLI',
  binary: 'gemini',
  prefix: 'GEMINI_CLI',
  install: 'Install Gemini CLI: npm install -g @google/gemini-cli',
  login: 'Export GEMINI_API_KEY before starting company-agents up. Google no longer serves personal logins.',
  defaultModel: 'gemini-3.8-flash',
  modelVariable: 'GEMINI_MODEL',
  abilities: { usage: 'live', holds: false, resumes: true, provider: 'google' },
};

export const OPENCODE: Runtime = {
  name: 'opencode',
  title: 'OpenCode',
  binary: 'opencode',
  prefix: 'OPENCODE',
  install: 'Install OpenCode: npm install -g opencode-ai',
  login: "Export your provider's API key before starting company-agents up, or run `opencode auth login`.",
  abilities: { usage: 'live', holds: false, resumes: true },
};

export const PI: Runtime = {
  name: 'pi',
  title: 'pi',
  binary: 'pi',
  prefix: 'PI',
  install: 'Install pi: npm install -g @earendil-works/pi-coding-agent',
  login: "Export your provider's API key before starting company-agents up, or run `pi` and type /login.",
  abilities: { usage: 'live', holds: false, resumes: true },
};

export const OPENCLAW: Runtime = {
  name: 'openclaw',
  title: 'OpenClaw',
  binary: 'openclaw',
  prefix: 'OPENCLAW',
  install: 'Install OpenClaw: npm install -g openclaw',
  login: "Export your provider's API key before starting company-agents up, or run `openclaw onboard`.",
  abilities: { usage: 'end', holds: false, resumes: false },
};

export const CURSOR: Runtime = {
  name: 'cursor',
  title: 'Cursor',
  binary: 'cursor-agent',
  prefix: 'CURSOR',
  install: 'Install the Cursor CLI from cursor.com/cli. This adapter has not been run against it.',
  login: 'Export CURSOR_API_KEY before starting company-agents up, or run `cursor-agent login`.',
  abilities: { usage: 'end', holds: false, resumes: true, provider: 'cursor' },
};

export const HERMES: Runtime = {
  name: 'hermes',
  title: 'Hermes',
  binary: 'hermes',
  prefix: 'HERMES',
  install: 'Install Hermes from hermes-agent.nousresearch.com. This adapter has not been run against it.',
  login: "Export your provider's API key before starting company-agents up, or run `hermes setup`.",
  abilities: { usage: 'end', holds: false, resumes: true },
};

export const RUNTIMES = [CLAUDE_CODE, CODEX, GEMINI_CLI, OPENCODE, PI, OPENCLAW, CURSOR, HERMES];
