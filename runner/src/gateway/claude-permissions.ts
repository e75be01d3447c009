import { jsonObject } from '@company-agents/shared/contract/common';
import { VERSION } from '@company-agents/shared/version';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { z } from 'zod';
import { ALLOWED_TOOLS } from '../adapters/claude-code/adapter.ts';
import { PROMPT_TOOL } from '../adapters/claude-code/holds.ts';
import { MCP_NAME } from '../adapters/clis/agent-cli.ts';
import { SHELL_TOOLS } from '../adapters/tool-names.ts';
import { clearCall } from '../equipment/held-actions/gate.ts';
import type { Run } from '../run/run.ts';
import { answerMcp } from './mcp.ts';

const prompt = z.object({ tool_name: z.string(), input: jsonObject });

/** Answers Claude Code's permission prompts, apart from the run's tools so that they are not counted. */
export function servePermissions(run: Run, request: Request): Promise<Response> {
  const server = new McpServer({ name: 'company-agents-holds', version: VERSION });
  const about = {
    description: 'Claude Code calls this by itself. Never call it.',
    inputSchema: prompt.shape,
  };
  server.registerTool(PROMPT_TOOL, about, async (asked) => {
    const message = await refusalOf(run, asked);
    const verdict = message
      ? { behavior: 'deny', message }
      : { behavior: 'allow', updatedInput: asked.input };
    return { content: [{ type: 'text', text: JSON.stringify(verdict) }] };
  });
  return answerMcp(server.server, request);
}

async function refusalOf(
  run: Run,
  { tool_name: tool, input }: z.output<typeof prompt>,
): Promise<string | undefined> {
  if (run.ending) return 'This run has ended.';
  // The runner's own tools are held where they run.
  if (tool.startsWith(`mcp__${MCP_NAME}__`)) return undefined;
  const command = SHELL_TOOLS.includes(tool) ? String(input.command) : undefined;
  const clearance = await clearCall(run, { tool, input, command });
  if (!clearance.allowed) return clearance.reason;
  // Anything that an unattended run would refuse, such as a write outside the workspace, is still refused.
  return clearance.held || command !== undefined || ALLOWED_TOOLS.includes(tool)
    ? undefined
    : `${tool} may not do that here.`;
}
