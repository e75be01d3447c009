import { z } from 'zod';
import { endpoint } from '../config/http-endpoint.ts';
import { processLimits } from '../config/time-limits.ts';
import { CLAUDE_CODE, CODEX, GEMINI_CLI, OPENCODE, RUNTIMES } from './clis/runtimes.ts';
import type { AdapterEntry } from './entry.ts';
import { agentCommand } from './json-lines/agent-command.ts';

const anyAdapter = z.strictObject({ sandbox: z.boolean().optional() });
const agentCli = anyAdapter.extend(processLimits);
const withSubagents = agentCli.extend({ subagents: z.boolean().optional() });

/** What an agent's `adapterConfig` can set. Nothing is known of a module's, or of an adapter on another machine. */
export function settingsSchemaOf(adapter: AdapterEntry | undefined): z.ZodObject | undefined {
  if (!adapter || adapter.load) return undefined;
  if (adapter.source === 'config') return anyAdapter;
  if (adapter.name === 'process') return agentCommand;
  if (adapter.name === 'http') return endpoint;
  if ([CLAUDE_CODE, CODEX, GEMINI_CLI, OPENCODE].some(({ name }) => name === adapter.name))
    return withSubagents;
  return RUNTIMES.some(({ name }) => name === adapter.name) ? agentCli : anyAdapter;
}
