import { MCP_NAME } from '../clis/agent-cli.ts';
import type { RunContext } from '../sdk/adapter.ts';
import { CLAUDE_TOOLS, SHELL_TOOLS, toolsMatching } from '../tool-names.ts';

export const HOLDS_PATH = '/mcp/holds';
export const PROMPT_TOOL = 'permission';
const SERVER = 'holds';

/** Claude Code's timeout must be longer than the runner's, so that the runner decides when time is up. */
const MARGIN_SEC = 300;

/**
 * Makes Claude Code ask the runner before each shell command and each held tool. An `ask` rule beats every
 * allow rule and runs nothing without an answer, whereas a hook that crashes or times out lets the call through.
 * The rules go in argv, where the agent cannot edit them. Only the last `--settings` counts, so it has the others too.
 */
export function holdsFor(
  { holds, apiUrl }: RunContext,
  server: object,
  otherSettings: object = {},
): { servers: object; args: string[] } {
  if (!holds) return { servers: {}, args: [] };
  const timeout = (holds.timeoutSec + MARGIN_SEC) * 1000;
  const ask = new Set([...SHELL_TOOLS, ...holds.tools, ...toolsMatching(holds.tools, CLAUDE_TOOLS)]);
  return {
    servers: {
      [MCP_NAME]: { ...server, timeout },
      [SERVER]: { ...server, url: apiUrl + HOLDS_PATH, timeout },
    },
    args: [
      '--settings',
      JSON.stringify({ ...otherSettings, permissions: { ask: [...ask] } }),
      '--permission-prompt-tool',
      `mcp__${SERVER}__${PROMPT_TOOL}`,
    ],
  };
}
