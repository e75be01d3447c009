import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { pickVariables } from '../../host/processes/environment.ts';
import { AgentCli, flag, MCP_NAME, type Setting } from '../clis/agent-cli.ts';
import { CLAUDE_CODE } from '../clis/runtimes.ts';
import { helperVariables } from '../credentials/claude-code.ts';
import type { Exit } from '../sdk/adapter.ts';
import type { Event } from '../sdk/events.ts';
import { holdsFor } from './holds.ts';
import { claudePaths } from './paths.ts';
import { repositoryOptions } from './repository.ts';
import { ClaudeStream, type StreamLine } from './stream.ts';
import { toolArgs } from './tools.ts';

/** Claude Code's variables, except our settings and those that tie it to the runner's parent session. */
const OWN_VARIABLES =
  /^(ANTHROPIC_\w+|CLAUDE_CONFIG_DIR|CLAUDE_CODE_(?!BIN$|MODEL$|EXTRA_ARGS$|PASS_ENV$|ENTRYPOINT$|SSE_PORT$|SESSION_)\w+|DISABLE_(TELEMETRY|AUTOUPDATER|ERROR_REPORTING|PROMPT_CACHING)|MAX_THINKING_TOKENS|API_TIMEOUT_MS)$/;
const BEDROCK_VARIABLES = /^AWS_\w+$/;
const VERTEX_VARIABLES =
  /^(GOOGLE_APPLICATION_CREDENTIALS|GOOGLE_CLOUD_PROJECT|CLOUD_ML_REGION|VERTEX_REGION_\w+)$/;

/** Nobody is there to answer a prompt, so what a task needs is allowed up front. */
export const ALLOWED_TOOLS = ['Bash', 'WebFetch', 'WebSearch', 'Skill', `mcp__${MCP_NAME}`];

/** Its own notes would go in a folder named for the run, which no later run reads and which changes the system prompt. */
const NO_OWN_MEMORY = { CLAUDE_CODE_DISABLE_AUTO_MEMORY: '1' };

const THROUGH_METER = {
  // Any base URL turns this off, and a long tool call would then arrive all at once.
  CLAUDE_CODE_ENABLE_FINE_GRAINED_TOOL_STREAMING: '1',
  // This line of the system prompt differs with each task, which defeats a gateway's cache.
  CLAUDE_CODE_ATTRIBUTION_HEADER: '0',
};

export class ClaudeCodeAdapter extends AgentCli<StreamLine> {
  readonly #stream = new ClaudeStream();

  constructor() {
    super(CLAUDE_CODE);
  }

  protected async prepare({ ctx, env, model, earlier, prompt, subagents, extraArgs, guidance }: Setting) {
    // Claude Code fills in the variable itself, so the token is in neither a file nor argv.
    const server = {
      type: 'http',
      alwaysLoad: true,
      // An integration's call may wait for a person.
      timeout: 3_600_000,
      url: ctx.mcpUrl,
      headers: { Authorization: 'Bearer ${CA_LEASE_TOKEN}' },
    };
    const repository = repositoryOptions(ctx, guidance);
    const settings = { ...repository.defaults, ...repository.settings };
    const holds = holdsFor(ctx, server, settings);
    const mcpConfig = this.writeScratch('mcp.json', { mcpServers: { [MCP_NAME]: server, ...holds.servers } });
    const systemPrompt = this.writeScratch('system-prompt.md', ctx.instructions);

    return {
      args: [
        ...['-p', '--output-format', 'stream-json', '--verbose', '--include-partial-messages'],
        ...flag('--model', model),
        ...['--mcp-config', ...repository.servers, mcpConfig, '--strict-mcp-config', ...repository.args],
        ...['--allowedTools', ...ALLOWED_TOOLS],
        ...toolArgs(ctx.agent.policy, subagents),
        ...['--permission-mode', 'acceptEdits', '--append-system-prompt-file', systemPrompt],
        // A folder with `skills/` in it is all that a plugin needs to be.
        ...(existsSync(ctx.skillsPath) ? ['--plugin-dir', dirname(ctx.skillsPath)] : []),
        ...flag('--resume', earlier),
        // Settings go in argv, where the agent cannot edit them. Only the last count, and the owner's may replace the defaults.
        ...flag('--settings', JSON.stringify(repository.defaults)),
        ...extraArgs,
        ...(Object.keys(repository.settings ?? {}).length ? ['--settings', JSON.stringify(settings)] : []),
        ...holds.args,
      ],
      env: {
        ANTHROPIC_BASE_URL: env.LLM_BASE_URL,
        ...(ctx.meter && THROUGH_METER),
        ...pickVariables(env, OWN_VARIABLES),
        ...NO_OWN_MEMORY,
        ...repository.env,
        // A metered run has no use for a login.
        ...(ctx.meter ? { CLAUDE_CODE_OAUTH_TOKEN: undefined } : await helperVariables(env)),
        ...(env.CLAUDE_CODE_USE_BEDROCK && pickVariables(env, BEDROCK_VARIABLES)),
        ...(env.CLAUDE_CODE_USE_VERTEX && pickVariables(env, VERTEX_VARIABLES)),
      },
      input: prompt,
      ...claudePaths(ctx),
    };
  }

  protected read(line: StreamLine): Event[] {
    const events = this.#stream.read(line);
    this.conversation.remember(this.#stream.sessionId);
    this.verdict = this.#stream.verdict;
    return events;
  }

  override onExit(exit: Exit): Event[] {
    return [...this.#stream.end(), ...super.onExit(exit)];
  }
}
