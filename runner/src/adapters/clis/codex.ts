import { existsSync, globSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { pickVariables } from '../../host/processes/environment.ts';
import { codexHomeOf } from '../credentials/codex.ts';
import { type Guidance, SHARED_SKILLS } from '../repository/guidance.ts';
import type { Event } from '../sdk/events.ts';
import { AgentCli, flag, MCP_NAME, type Setting, VERDICT_TOOL } from './agent-cli.ts';
import { ownSkills, withInstructions } from './prompt.ts';
import { CODEX } from './runtimes.ts';
import { Tail } from './tail.ts';
import { Tally, usageFrom } from './tally.ts';

/** Its input count includes the cache, and its output count the reasoning. */
interface CodexUsage {
  input_tokens: number;
  cached_input_tokens?: number;
  cache_write_input_tokens?: number;
  output_tokens: number;
}

interface Item {
  type: string;
  status?: string;
  text?: string;
  command?: string;
  aggregated_output?: string;
  changes?: unknown;
  query?: string;
}

type Line =
  | { type: 'thread.started'; thread_id: string }
  | { type: 'item.completed'; item: Item }
  | { type: 'turn.completed'; usage: CodexUsage }
  | { type: 'turn.failed'; error: { message: string } }
  | { type: 'error'; message: string };

/** A line of the session file, which unlike stdout has each model call and each compaction. */
type Entry =
  | { type: 'token_usage_record'; payload: { response_id: string; model?: string; usage: CodexUsage } }
  | { type: 'response_item'; payload: { type: string; name?: string; input?: string } }
  | { type: 'compacted' };

const SETTINGS = [
  'approval_policy="never"',
  'check_for_update_on_startup=false',
  'analytics.enabled=false',
  // Connectors would act outside the agent's policy.
  'features.apps=false',
  'features.plugins=false',
];

/** The newer models are offered subagents despite the feature flag, so it takes both settings. */
const NO_SUBAGENTS = ['features.multi_agent=false', 'agents.enabled=false'];

/** Search is offered on every turn, so each call would have to reserve the allowance for it. */
const NO_SEARCH = 'web_search="disabled"';

export class CodexAdapter extends AgentCli<Line> {
  readonly #tally = new Tally('openai');
  #sessions = '';
  #threadId: string | undefined;
  #tail: Tail<Entry> | undefined;
  #finishing = false;
  #refusals = 0;
  #lastWords = '';

  constructor() {
    super(CODEX);
  }

  protected prepare({ ctx, env, model, earlier, prompt, subagents, extraArgs, guidance }: Setting) {
    const codexHome = codexHomeOf(env);
    this.#sessions = join(codexHome, 'sessions');
    this.#follow(earlier);
    for (const entry of this.#tail?.read() ?? [])
      if (entry.type === 'token_usage_record') this.#tally.skip(entry.payload.response_id);

    // An API key exported for other programs must not override a login.
    const signedIn = existsSync(join(codexHome, 'auth.json'));
    const key = ctx.meter?.token || env.CODEX_API_KEY || (signedIn ? undefined : env.OPENAI_API_KEY);
    const server = `url=${JSON.stringify(ctx.mcpUrl)},bearer_token_env_var="CA_LEASE_TOKEN",required=true,default_tools_approval_mode="approve",tool_timeout_sec=3600`;
    const repository = repositoryOptions(ctx.workspacePath, guidance);
    const settings = [
      ...SETTINGS,
      ...repository.settings,
      `mcp_servers.${MCP_NAME}={${server}}`,
      ...endpoint(ctx.meter?.urls.openai ?? env.OPENAI_BASE_URL, key),
      // Unmetered, a subagent's calls go to a file of their own and would never be booked.
      ...(subagents && ctx.meter ? [] : NO_SUBAGENTS),
      ...(ctx.meter ? [NO_SEARCH] : []),
    ];
    return {
      args: [
        ...['exec', '--json', '--skip-git-repo-check', '--ignore-user-config', ...flag('--model', model)],
        // Its own sandbox makes `.git` read-only, and cannot be nested in the runner's.
        ...['--sandbox', 'danger-full-access', ...settings.flatMap((setting) => ['-c', setting])],
        ...(guidance.trusted ? ['--dangerously-bypass-hook-trust'] : []),
        ...[...extraArgs, ...flag('resume', earlier), '-'],
      ],
      env: {
        ...pickVariables(env, /^(CODEX_(HOME|CA_CERTIFICATE)|OPENAI_(ORGANIZATION|PROJECT))$/),
        CODEX_API_KEY: key,
      },
      input: withInstructions(ctx, prompt, ownSkills(ctx), repository.text),
      writable: [codexHome],
      readOnly: ['config.toml', 'hooks.json', 'AGENTS.md', 'rules', 'plugins', 'packages'].map((name) =>
        join(codexHome, name),
      ),
    };
  }

  protected read(line: Line): Event[] {
    if (line.type === 'thread.started') {
      this.#threadId = line.thread_id;
      this.conversation.remember(line.thread_id);
    }
    this.#follow(this.#threadId);
    switch (line.type) {
      case 'item.completed':
        this.#refusals = 0;
        return this.#item(line.item);
      case 'error':
        // The first failure may be a login that only needs refreshing, or a limit that resets at once.
        return ++this.#refusals > 1 ? this.refused(line) : [];
      case 'turn.failed':
        this.verdict = this.failure(line.error);
        return [];
      case 'turn.completed': {
        this.verdict = { type: 'complete', output: this.#lastWords };
        const calls = this.poll();
        // After a resume, the totals include the earlier runs.
        if (this.conversation.earlier) return calls;
        return [...calls, ...this.#tally.remainder([[this.model, usageOf(line.usage)]])];
      }
      default:
        return [];
    }
  }

  override poll(): Event[] {
    return (this.#tail?.read() ?? []).flatMap((entry): Event[] => {
      if (entry.type === 'compacted')
        return [{ type: 'progress', summary: 'Codex compacted its context.', compacted: true }];
      if (entry.type === 'response_item' && entry.payload.type.endsWith('_call'))
        this.#finishing = VERDICT_TOOL.test(`${entry.payload.name} ${entry.payload.input}`);
      if (entry.type !== 'token_usage_record') return [];
      const { response_id, model = this.model, usage } = entry.payload;
      this.model = model;
      return this.#tally.call(response_id, model, usageOf(usage), this.#finishing);
    });
  }

  #follow(threadId: string | undefined): void {
    if (this.#tail || !threadId) return;
    const [file] = globSync(`*/*/*/rollout-*-${threadId}.jsonl`, { cwd: this.#sessions });
    if (file) this.#tail = new Tail(join(this.#sessions, file));
  }

  #item({ type, status, text = '', command, aggregated_output, changes, query }: Item): Event[] {
    if (type === 'agent_message') {
      this.#lastWords = text;
      return [{ type: 'message', text }];
    }
    const args = command ?? changes ?? query;
    if (args === undefined) return [];
    const fee = type === 'web_search' ? [this.#tally.search(this.model)] : [];
    return [
      { type: 'tool_use', tool: type, args, result: aggregated_output, ok: status !== 'failed' },
      ...fee,
    ];
  }
}

/** Codex loads `.codex/` only in a project that it trusts, and with no user config it trusts none. */
function repositoryOptions(workspace: string, guidance: Guidance) {
  const first = guidance.firstOf(['AGENTS.override.md', 'AGENTS.md']);
  // It follows links to anywhere, so what has such a link is turned off, and given in the prompt instead.
  const files = guidance.leadsOut(first) ? [] : first;
  const project = `${JSON.stringify(realpathSync(workspace))}={trust_level="trusted"}`;
  return {
    settings: [
      `project_doc_max_bytes=${files === first ? LIMITS.ruleBytes : 0}`,
      ...(guidance.leadsOut([SHARED_SKILLS, '.codex/skills']) ? ['skills.include_instructions=false'] : []),
      ...(guidance.trusted ? [`projects={${project}}`] : []),
    ],
    // Its own list of skills can lack their descriptions.
    text: guidance.besides({ files }),
  };
}

/** Codex sends these by itself only to its built-in provider. */
const ACCOUNT_HEADERS =
  'env_http_headers={OpenAI-Organization="OPENAI_ORGANIZATION",OpenAI-Project="OPENAI_PROJECT"}';

function endpoint(url: string | undefined, key: string | undefined): string[] {
  if (!url) return [];
  const auth = key ? 'env_key="CODEX_API_KEY"' : 'requires_openai_auth=true';
  const provider = `name="custom",base_url=${JSON.stringify(url)},wire_api="responses",${auth},${ACCOUNT_HEADERS}`;
  return ['model_provider="custom"', `model_providers.custom={${provider}}`];
}

function usageOf(usage: CodexUsage) {
  const { cached_input_tokens: cacheRead = 0, cache_write_input_tokens: cacheWrite = 0 } = usage;
  const input = Math.max(0, usage.input_tokens - cacheRead - cacheWrite);
  return usageFrom({ input, cacheRead, cacheWrite, output: usage.output_tokens });
}
