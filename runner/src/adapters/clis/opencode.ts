import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseJson } from '@company-agents/shared/parse';
import { writeAtomically } from '../../base/files.ts';
import { pickVariables } from '../../host/processes/environment.ts';
import { openCodeFolder } from '../credentials/opencode.ts';
import { CLAUDE_SKILLS, SHARED_SKILLS } from '../repository/guidance.ts';
import type { MeterAccess } from '../sdk/adapter.ts';
import type { Event } from '../sdk/events.ts';
import { AgentCli, flag, MCP_NAME, type Setting, VERDICT_TOOL } from './agent-cli.ts';
import { OPENCODE } from './runtimes.ts';
import { usageFrom } from './tally.ts';
import { ownVariables, providerVariables } from './variables.ts';

interface Step {
  reason: string;
  cost?: number;
  tokens: { input: number; output: number; reasoning: number; cache: { read: number; write: number } };
}

interface Failure {
  name: string;
  data?: { message?: string; statusCode?: number };
}

type Line = { sessionID?: string } & (
  | { type: 'text'; part: { text: string; metadata?: { compaction_continue?: boolean } } }
  | {
      type: 'tool_use';
      part: { tool: string; state: { status: string; input: unknown; output?: unknown; error?: unknown } };
    }
  | { type: 'step_finish'; part: Step }
  | { type: 'error'; error: Failure }
);

type Providers = Record<string, { options?: object }>;

const PROJECT_CONFIGS = ['', '.opencode/'].flatMap((folder) => [
  `${folder}opencode.json`,
  `${folder}opencode.jsonc`,
]);
const IGNORED = 'node_modules\npackage.json\npackage-lock.json\nbun.lock\n.gitignore';

export class OpenCodeAdapter extends AgentCli<Line> {
  #finishing = false;
  #failures = 0;
  #lastWords = '';

  constructor() {
    super(OPENCODE);
  }

  protected prepare({ ctx, env, model, earlier, prompt, subagents, extraArgs, guidance }: Setting) {
    const users = parseJson(env.OPENCODE_CONFIG_CONTENT || '{}', 'OPENCODE_CONFIG_CONTENT') as {
      mcp?: object;
      provider?: Providers;
    };
    const folderIn = (kind: Parameters<typeof openCodeFolder>[1]) => openCodeFolder(env, kind);
    // It will not start unless it can write this file, and the sandbox keeps its config folder read-only.
    const ignored = join(folderIn('CONFIG'), '.gitignore');
    if (!existsSync(ignored)) writeAtomically(ignored, IGNORED);
    const headers = { Authorization: 'Bearer {env:CA_LEASE_TOKEN}' };
    const repository = guidance.besides({
      files: guidance.restricted ? [] : guidance.firstOf(['AGENTS.md', 'CLAUDE.md']),
      skills: [CLAUDE_SKILLS, SHARED_SKILLS],
    });
    // It loads a project's plugins even with `--pure`, and with the project's config turned off.
    guidance.refuseSettings(['.opencode/plugin', '.opencode/plugins']);
    guidance.refuseSettings(PROJECT_CONFIGS, /"plugins?"\s*:/);
    // OpenCode merges this over the user's own config files.
    const config = {
      ...users,
      mcp: {
        ...users.mcp,
        [MCP_NAME]: { type: 'remote', url: ctx.mcpUrl, oauth: false, headers, timeout: 3_600_000 },
      },
      instructions: [this.writeScratch('instructions.md', ctx.instructions + repository)],
      skills: { paths: [ctx.skillsPath] },
      // A subagent's model calls are not reported, and nobody is there to answer a question.
      tools: { task: subagents && Boolean(ctx.meter), question: false },
      ...(ctx.meter && throughMeter(ctx.meter, users.provider)),
      share: 'disabled',
      autoupdate: false,
      snapshot: false,
    };
    return {
      args: [
        // Without a title it asks the model for one, and does not report the cost.
        ...['run', '--format', 'json', '--auto', '--title', `Task ${ctx.taskId}`],
        ...['--print-logs', '--log-level', 'ERROR'],
        ...[...flag('--model', model), ...flag('--session', earlier), ...extraArgs],
      ],
      env: {
        ...providerVariables(ctx),
        ...pickVariables(env, ownVariables('OPENCODE')),
        ...(guidance.restricted && { OPENCODE_DISABLE_PROJECT_CONFIG: '1' }),
        OPENCODE_CONFIG_CONTENT: JSON.stringify(config),
      },
      input: prompt,
      writable: [folderIn('DATA'), folderIn('STATE'), folderIn('CACHE'), folderIn('CONFIG')],
      readOnly: [folderIn('CONFIG')],
    };
  }

  protected read(line: Line): Event[] {
    this.conversation.remember(line.sessionID);
    switch (line.type) {
      case 'text':
        if (line.part.metadata?.compaction_continue)
          return [{ type: 'progress', summary: 'OpenCode compacted its context.', compacted: true }];
        this.#lastWords = line.part.text;
        return [{ type: 'message', text: line.part.text }];
      case 'tool_use': {
        const { tool, state } = line.part;
        this.#finishing = VERDICT_TOOL.test(tool);
        if (tool.startsWith(`${MCP_NAME}_`)) return [];
        const [result, ok] = [state.error ?? state.output, state.status === 'completed'];
        return [{ type: 'tool_use', tool, args: state.input, result, ok }];
      }
      case 'step_finish':
        return [this.#step(line.part)];
      case 'error': {
        const { name, data: { message = name, statusCode } = {} } = line.error;
        this.verdict = this.failure({ message, status: name === 'ProviderAuthError' ? 401 : statusCode });
        return [];
      }
      default:
        return [];
    }
  }

  protected override isRetryNotice(line: string): boolean {
    return line.includes('stream error') && ++this.#failures > 1;
  }

  #step({ reason, cost: usd, tokens: { input, output, reasoning, cache } }: Step): Event {
    // It has no final event: it is done when a step calls no tool and the process exits.
    this.verdict = reason === 'stop' ? { type: 'complete', output: this.#lastWords } : undefined;
    this.#failures = 0;
    const usage = usageFrom({
      input,
      output: output + reasoning,
      cacheRead: cache.read,
      cacheWrite: cache.write,
    });
    // It never reports the model, so when it chose the model itself, its own price is used.
    const price = this.model ? { model: this.model } : { usd: usd || undefined };
    return { type: 'cost', cost: { ...price, ...usage }, finishing: this.#finishing };
  }
}

/** Points each metered provider at the meter, and turns off every other. */
function throughMeter({ urls, token }: MeterAccess, own: Providers = {}) {
  const providers = Object.entries(urls).map(([name, baseURL]) => [
    name,
    { ...own[name], options: { ...own[name]?.options, baseURL, apiKey: token } },
  ]);
  return { provider: { ...own, ...Object.fromEntries(providers) }, enabled_providers: Object.keys(urls) };
}
