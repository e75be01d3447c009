import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from '@company-agents/shared/parse';
import { split } from 'shlex';
import { z } from 'zod';
import type { Exit } from '../../processes/child.ts';
import { pickVariables } from '../../processes/environment.ts';
import { writeInside } from '../../workspaces/files.ts';
import { binaryOf, CLAUDE_CODE, defaultModelOf } from '../runtimes.ts';
import type { RunContext } from '../sdk/adapter.ts';
import { Conversation } from '../sdk/conversation.ts';
import type { Event } from '../sdk/events.ts';
import { ProcessAdapter } from '../sdk/process-adapter.ts';
import { processLimits } from '../time-limits.ts';
import { holdsFor } from './holds.ts';
import { claudePaths } from './paths.ts';
import { ClaudeStream, MCP_NAME } from './stream.ts';

/** Claude Code's own settings, less ours and those that would tie it to a session that started the runner. */
const OWN_VARIABLES =
  /^(ANTHROPIC_\w+|CLAUDE_CONFIG_DIR|CLAUDE_CODE_(?!BIN$|MODEL$|EXTRA_ARGS$|ENTRYPOINT$|SSE_PORT$|SESSION_)\w+|DISABLE_(TELEMETRY|AUTOUPDATER|ERROR_REPORTING|PROMPT_CACHING)|MAX_THINKING_TOKENS|API_TIMEOUT_MS)$/;
const BEDROCK_VARIABLES = /^AWS_\w+$/;
const VERTEX_VARIABLES =
  /^(GOOGLE_APPLICATION_CREDENTIALS|GOOGLE_CLOUD_PROJECT|CLOUD_ML_REGION|VERTEX_REGION_\w+)$/;

/** Nobody is there to answer a prompt, so what a task needs is allowed up front. */
export const ALLOWED_TOOLS = ['Bash', 'WebFetch', 'WebSearch', 'Skill', `mcp__${MCP_NAME}`];

export class ClaudeCodeAdapter extends ProcessAdapter {
  readonly name = 'claude-code';
  /** After its verdict it makes one more model call, and only then prints its totals. */
  protected override finishMs = 60_000;
  readonly #stream = new ClaudeStream();
  #conversation!: Conversation;

  launch(ctx: RunContext): Promise<void> {
    const { env, agent, workspacePath, scratchPath } = ctx;
    Object.assign(this, parse(z.object(processLimits), agent.adapterConfig, 'adapterConfig'));

    // Claude Code fills in the variable itself, so the token is in neither a file nor argv.
    const server = {
      type: 'http',
      alwaysLoad: true,
      url: ctx.mcpUrl,
      headers: { Authorization: 'Bearer ${CA_LEASE_TOKEN}' },
    };
    const holds = holdsFor(ctx, server);
    const mcpConfig = join(scratchPath, 'mcp.json');
    const systemPrompt = join(scratchPath, 'system-prompt.md');
    writeInside(
      workspacePath,
      mcpConfig,
      JSON.stringify({ mcpServers: { [MCP_NAME]: server, ...holds.servers } }),
    );
    writeInside(workspacePath, systemPrompt, ctx.instructions);

    this.#conversation = new Conversation(ctx);
    const { earlier, prompt } = this.#conversation;

    return this.spawn({
      bin: binaryOf(CLAUDE_CODE, env),
      args: [
        ...['-p', '--output-format', 'stream-json', '--verbose', '--include-partial-messages'],
        ...['--model', agent.model ?? defaultModelOf(CLAUDE_CODE, env) ?? ''],
        ...['--mcp-config', mcpConfig, '--strict-mcp-config', '--setting-sources', ''],
        ...['--allowedTools', ...ALLOWED_TOOLS],
        ...['--permission-mode', 'acceptEdits', '--append-system-prompt-file', systemPrompt],
        // A folder with `skills/` in it is all that a plugin needs to be.
        ...(existsSync(ctx.skillsPath) ? ['--plugin-dir', dirname(ctx.skillsPath)] : []),
        ...(earlier ? ['--resume', earlier] : []),
        ...split(env.CLAUDE_CODE_EXTRA_ARGS ?? ''),
        ...holds.args,
      ],
      env: {
        ANTHROPIC_BASE_URL: env.LLM_BASE_URL,
        ...pickVariables(env, OWN_VARIABLES),
        ...(env.CLAUDE_CODE_USE_BEDROCK && pickVariables(env, BEDROCK_VARIABLES)),
        ...(env.CLAUDE_CODE_USE_VERTEX && pickVariables(env, VERTEX_VARIABLES)),
      },
      input: prompt,
      ...claudePaths(ctx),
    });
  }

  onOutput(line: string): Event[] {
    const events = this.#stream.read(line);
    this.#conversation.remember(this.#stream.sessionId);
    return events;
  }

  override onExit(exit: Exit): Event[] {
    return [...this.#stream.end(), this.#stream.verdict ?? this.crashed(exit)];
  }
}
