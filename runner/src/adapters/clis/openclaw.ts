import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { WEEK_SEC } from '../../config/time-limits.ts';
import { pickVariables } from '../../host/processes/environment.ts';
import { openClawPaths } from '../credentials/openclaw.ts';
import { SHARED_SKILLS } from '../repository/guidance.ts';
import type { Event } from '../sdk/events.ts';
import { AgentCli, flag, MCP_NAME, type Setting } from './agent-cli.ts';
import { withInstructions } from './prompt.ts';
import { OPENCLAW } from './runtimes.ts';
import { type Tokens, usageFrom } from './tally.ts';
import { ownVariables, providerVariables } from './variables.ts';

/** All that it prints: one indented object, once it has finished. */
interface Result {
  ok: boolean;
  final?: string;
  usage?: Tokens;
  model?: string | null;
  provider?: string | null;
  error?: { message: string };
}

export class OpenClawAdapter extends AgentCli<Result> {
  /** It reports cost only on exit, and is slow to clean up. */
  protected override finishMs = 180_000;
  #printed = '';
  #failures = 0;

  constructor() {
    super(OPENCLAW);
  }

  protected prepare({ ctx, env, model, prompt, extraArgs, guidance }: Setting) {
    const { state, config: usersConfig } = openClawPaths(env);
    const metered = Object.entries(ctx.meter?.urls ?? {}).map(([name, baseUrl]) => [
      name,
      { baseUrl, apiKey: '${CA_MODEL_TOKEN}' },
    ]);
    const headers = { Authorization: 'Bearer ${CA_LEASE_TOKEN}' };
    const config = this.writeScratch('openclaw.json', {
      ...(existsSync(usersConfig) && { $include: usersConfig }),
      mcp: {
        servers: {
          [MCP_NAME]: { url: ctx.mcpUrl, transport: 'streamable-http', headers, requestTimeoutMs: 3_600_000 },
        },
      },
      ...(ctx.meter && { models: { providers: Object.fromEntries(metered) } }),
      tools: { toolSearch: false },
      memory: { search: { enabled: false } },
      skills: { load: { extraDirs: [ctx.skillsPath] } },
    });
    return {
      args: [
        ...['agent', 'exec', '--message-file', '-', '--json', '--config', config, '--code-mode', 'direct'],
        ...['--cwd', ctx.workspacePath],
        // The runner enforces the timeout itself, and pauses it while a run is frozen.
        ...['--timeout', String(WEEK_SEC), ...flag('--model', model), ...extraArgs],
      ],
      env: {
        ...providerVariables(ctx),
        CA_MODEL_TOKEN: ctx.meter?.token,
        ...pickVariables(env, ownVariables('OPENCLAW')),
        OPENCLAW_INCLUDE_ROOTS: [dirname(usersConfig), env.OPENCLAW_INCLUDE_ROOTS]
          .filter(Boolean)
          .join(delimiter),
      },
      // It loads the `.env` of the folder that it starts in.
      cwd: guidance.restricted ? dirname(config) : undefined,
      input: withInstructions(
        ctx,
        prompt,
        guidance.besides({ files: ['AGENTS.md'], skills: [SHARED_SKILLS] }),
      ),
      writable: [state],
      readOnly: [join(state, 'extensions'), ...[usersConfig].filter((path) => existsSync(path))],
    };
  }

  override onOutput(line: string): Event[] {
    if (line === '{' || this.#printed.length > LIMITS.agentLineBytes) this.#printed = '';
    this.#printed += line;
    return line === '}' ? this.read(JSON.parse(this.#printed)) : [];
  }

  protected read({ ok, final = '', usage, model, provider, error }: Result): Event[] {
    this.verdict = ok ? { type: 'complete', output: final } : this.failure(error ?? {});
    const cost = { provider: provider ?? undefined, model: model ?? this.model, ...usageFrom(usage ?? {}) };
    // Emit the verdict first: the run is already paid for, and its cost must not fail finished work.
    return [{ type: 'message', text: final }, this.verdict, { type: 'cost', cost, finishing: true }];
  }

  protected override isRetryNotice(line: string): boolean {
    return /\b429\b/.test(line) && ++this.#failures > 1;
  }
}
