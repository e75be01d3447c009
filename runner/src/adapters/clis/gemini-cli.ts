import { globSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pickVariables } from '../../host/processes/environment.ts';
import { geminiAuthType, geminiFolderOf, geminiSettings } from '../credentials/gemini-cli.ts';
import { SHARED_SKILLS } from '../repository/guidance.ts';
import type { Exit } from '../sdk/adapter.ts';
import type { Event } from '../sdk/events.ts';
import { AgentCli, flag, MCP_NAME, type Setting, VERDICT_TOOL } from './agent-cli.ts';
import { linkInto } from './private-home.ts';
import { GEMINI_CLI } from './runtimes.ts';
import { Tail } from './tail.ts';
import { Tally, usageFrom } from './tally.ts';

interface Stats {
  input: number;
  cached: number;
  input_tokens: number;
  total_tokens: number;
}

type Line =
  | { type: 'init'; session_id: string }
  | { type: 'message'; role: string; content: string }
  | { type: 'tool_use'; tool_name: string; tool_id: string; parameters: unknown }
  | { type: 'tool_result'; tool_id: string; status: string; output?: unknown; error?: unknown }
  | {
      type: 'result';
      status: string;
      error?: { message: string };
      stats?: { models?: Record<string, Stats> };
    };

/** A line of a chat file. A message is written again, under the same id, whenever it changes. */
interface Entry {
  id?: string;
  model?: string;
  tokens?: { input: number; cached: number; total: number } | null;
}

const VARIABLES =
  /^(GEMINI_API_KEY|GOOGLE_(API_KEY|APPLICATION_CREDENTIALS|CLOUD_\w+|GENAI_\w+|GEMINI_BASE_URL|VERTEX_BASE_URL))$/;
const LOGIN_FILES = ['oauth_creds.json', 'google_accounts.json', 'gemini-credentials.json', '.env'];
/** It exits with this when it has no way to sign in, and otherwise with the HTTP status modulo 256. */
const NO_LOGIN_EXIT = 41;
const STATUS_BY_EXIT = new Map([401, 402, 429].map((status) => [status % 256, status])).set(
  NO_LOGIN_EXIT,
  401,
);

/**
 * It runs only in a folder that it trusts. This flag takes effect after it has read its settings, so the
 * folder's own are left out, provided that it does not start itself a second time.
 */
const TRUST_LATE = {
  args: ['--skip-trust', `--allowed-mcp-server-names=${MCP_NAME}`],
  env: { GEMINI_CLI_NO_RELAUNCH: 'true' },
};

/** It runs in a home of its own, since it takes MCP servers only from its settings file. */
export class GeminiCliAdapter extends AgentCli<Line> {
  readonly #tally = new Tally('google');
  readonly #tails = new Map<string, Tail<Entry>>();
  readonly #toolCalls = new Map<string, Line & { type: 'tool_use' }>();
  #folder = '';
  #finishing = false;

  constructor() {
    super(GEMINI_CLI);
  }

  protected prepare({ ctx, env, model, earlier, prompt, extraArgs, guidance }: Setting) {
    const { restricted } = guidance;
    guidance.refuseSettings(['.gemini/.env']);
    const repository = guidance.besides({ files: ['GEMINI.md'], skills: [SHARED_SKILLS, '.gemini/skills'] });
    const usersFolder = geminiFolderOf(env);
    const { security, privacy } = geminiSettings(env);
    const server = { httpUrl: ctx.mcpUrl, headers: { Authorization: 'Bearer ${CA_LEASE_TOKEN}' } };
    this.writeScratch('.gemini/GEMINI.md', ctx.instructions + repository);
    const settings = this.writeScratch('.gemini/settings.json', {
      security: { auth: { ...security?.auth, selectedType: geminiAuthType({ ...env, ...ctx.meter?.env }) } },
      ...(ctx.agent.adapterConfig.subagents === false && { experimental: { enableAgents: false } }),
      ...(restricted && { advanced: { ignoreLocalEnv: true }, hooksConfig: { enabled: false } }),
      privacy: { usageStatisticsEnabled: false, ...privacy },
      general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
      mcpServers: { [MCP_NAME]: { ...server, trust: true, timeout: 3_600_000 } },
    });
    this.#folder = dirname(settings);
    linkInto(this.#folder, [ctx.skillsPath]);
    const logins = linkInto(
      this.#folder,
      LOGIN_FILES.map((name) => join(usersFolder, name)),
    );
    for (const { id, tokens } of this.#entries()) if (id && tokens) this.#tally.skip(id);
    return {
      args: [
        ...['--output-format', 'stream-json', '--approval-mode', 'yolo'],
        ...(restricted ? TRUST_LATE.args : []),
        ...[...flag('--model', model), ...flag('--resume', earlier), ...extraArgs],
      ],
      env: {
        ...pickVariables(env, VARIABLES),
        GEMINI_CLI_HOME: dirname(this.#folder),
        ...(restricted ? TRUST_LATE.env : { GEMINI_CLI_TRUST_WORKSPACE: 'true' }),
        NO_BROWSER: 'true',
      },
      input: prompt,
      writable: logins.filter((path) => path.endsWith('.json')),
    };
  }

  protected read(line: Line): Event[] {
    switch (line.type) {
      case 'init':
        this.conversation.remember(line.session_id);
        return [];
      case 'message':
        if (line.role === 'assistant') this.words += line.content;
        return [];
      case 'tool_use':
        this.#finishing = VERDICT_TOOL.test(line.tool_name);
        // Our own tools are counted and audited where they are served.
        if (!line.tool_name.startsWith(`mcp_${MCP_NAME}_`)) this.#toolCalls.set(line.tool_id, line);
        return [...this.said(), ...this.poll()];
      case 'tool_result': {
        const call = this.#toolCalls.get(line.tool_id);
        if (!this.#toolCalls.delete(line.tool_id) || !call) return [];
        const [result, ok] = [line.error ?? line.output, line.status === 'success'];
        const fee = ok && call.tool_name === 'google_web_search' ? [this.#tally.search(this.model)] : [];
        return [{ type: 'tool_use', tool: call.tool_name, args: call.parameters, result, ok }, ...fee];
      }
      case 'result': {
        this.verdict =
          line.status === 'success'
            ? { type: 'complete', output: this.words }
            : this.failure(line.error ?? {});
        // The totals add calls that are in no chat file, such as those that compact the context.
        const totals = Object.entries(line.stats?.models ?? {});
        const calls = [...this.said(), ...this.poll()];
        const rest = this.#tally.remainder(
          totals.map(([model, each]) => [model, usageOf(each.input_tokens, each.cached, each.total_tokens)]),
        );
        return [...calls, ...rest];
      }
      default:
        return [];
    }
  }

  override poll(): Event[] {
    return this.#entries().flatMap(({ id, model = this.model, tokens }) =>
      id && tokens
        ? this.#tally.call(id, model, usageOf(tokens.input, tokens.cached, tokens.total), this.#finishing)
        : [],
    );
  }

  override onExit(exit: Exit): Event[] {
    const status = STATUS_BY_EXIT.get(exit.code ?? 0);
    const unexplained = this.verdict?.type !== 'fault' || this.verdict.outcome === 'crash';
    return status && unexplained ? this.refused({ status }) : super.onExit(exit);
  }

  protected override isRetryNotice(line: string): boolean {
    return /^Attempt ([2-9]|10) failed/.test(line);
  }

  /** A subagent has a chat file of its own. */
  #entries(): Entry[] {
    for (const file of globSync('tmp/*/chats/**/*.jsonl', { cwd: this.#folder }))
      if (!this.#tails.has(file)) this.#tails.set(file, new Tail(join(this.#folder, file)));
    return [...this.#tails.values()].flatMap((tail) => tail.read());
  }
}

/** Thinking is billed as output, but is counted only in the total. */
function usageOf(input: number, cached: number, total: number) {
  return usageFrom({ input: input - cached, cacheRead: cached, output: Math.max(0, total - input) });
}
