import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { pickVariables } from '../../host/processes/environment.ts';
import { piFolder } from '../credentials/pi.ts';
import { SHARED_SKILLS } from '../repository/guidance.ts';
import type { Event } from '../sdk/events.ts';
import { AgentCli, flag, MCP_NAME, type Setting, VERDICT_TOOL } from './agent-cli.ts';
import { PI } from './runtimes.ts';
import { type Tokens, usageFrom } from './tally.ts';
import { ownVariables, providerVariables } from './variables.ts';

interface Message {
  role: string;
  content: { type: string; text?: string; name?: string }[];
  provider: string;
  model: string;
  usage: Tokens;
  stopReason: string;
  errorMessage?: string;
}

type Line =
  | { type: 'session'; id: string }
  | { type: 'message_end'; message: Message }
  | { type: 'tool_execution_start'; toolCallId: string; args: unknown }
  | { type: 'tool_execution_end'; toolCallId: string; toolName: string; result: unknown; isError: boolean }
  | { type: 'auto_retry_start'; attempt: number; errorMessage: string }
  | { type: 'compaction_end'; result?: { usage?: Tokens } };

/**
 * An extension adds our server and the meter for this run alone, so the user's folder and login stay as they are.
 * A stored key wins over `apiKey`, so the token goes in a header of its own too.
 */
const extensionFor = (meterUrls = {}) => `export default (pi) => {
  const token = '$CA_MODEL_TOKEN';
  for (const [name, baseUrl] of Object.entries(${JSON.stringify(meterUrls)}))
    pi.registerProvider(name, { baseUrl, apiKey: token, headers: { 'x-meter-token': token } });
  pi.registerMcpServer('${MCP_NAME}', {
    url: process.env.MCP_SERVER_URL,
    headers: { Authorization: 'Bearer ' + process.env.CA_LEASE_TOKEN },
    exposure: 'direct',
    timeout: 3600,
  });
};
`;

/** Paths in its folder that can define a command which the user's own pi would run. */
const SETTINGS = ['extensions', 'bin', 'npm', 'git', 'settings.json', 'models.json', 'mcp.json'];

const RULE_FILES = ['AGENTS.override.md', 'AGENTS.md', 'CLAUDE.md'];

export class PiAdapter extends AgentCli<Line> {
  readonly #toolArgs = new Map<string, unknown>();
  #provider: string | undefined;

  constructor() {
    super(PI);
  }

  protected prepare({ ctx, env, model, earlier, prompt, extraArgs, guidance }: Setting) {
    const folder = piFolder(env);
    const extension = this.writeScratch('company.mjs', extensionFor(ctx.meter?.urls));
    // It loads the first of these files that exists, and a project's skills only with its settings.
    const files = guidance.firstOf(RULE_FILES);
    const repository = guidance.besides({
      files,
      skills: guidance.trusted ? [SHARED_SKILLS, '.pi/skills'] : [],
    });
    return {
      args: [
        ...['--print', '--mode', 'json', '--extension', extension],
        ...['--append-system-prompt', this.writeScratch('instructions.md', ctx.instructions + repository)],
        ...(ctx.repository ? [guidance.trusted ? '--approve' : '--no-approve'] : []),
        ...['--session-dir', join(dirname(extension), 'sessions'), ...flag('--session', earlier)],
        ...(existsSync(ctx.skillsPath) ? ['--skill', ctx.skillsPath] : []),
        ...[...flag('--model', model), ...extraArgs],
      ],
      env: {
        ...providerVariables(ctx),
        ...pickVariables(env, ownVariables('PI')),
        CA_MODEL_TOKEN: ctx.meter?.token,
      },
      input: prompt,
      writable: [folder],
      readOnly: SETTINGS.map((name) => join(folder, name)).filter(
        (path) => existsSync(path) || !extname(path),
      ),
    };
  }

  protected read(line: Line): Event[] {
    switch (line.type) {
      case 'session':
        this.conversation.remember(line.id);
        return [];
      case 'message_end':
        return line.message.role === 'assistant' ? this.#answer(line.message) : [];
      case 'tool_execution_start':
        this.#toolArgs.set(line.toolCallId, line.args);
        return [];
      case 'tool_execution_end': {
        const { toolCallId, toolName: tool, result, isError } = line;
        const args = this.#toolArgs.get(toolCallId);
        this.#toolArgs.delete(toolCallId);
        return tool.startsWith(`mcp__${MCP_NAME}__`)
          ? []
          : [{ type: 'tool_use', tool, args, result, ok: !isError }];
      }
      case 'auto_retry_start':
        return line.attempt > 1 ? this.refused({ message: line.errorMessage }) : [];
      case 'compaction_end': {
        if (!line.result) return [];
        const cost = this.#costOf(line.result.usage ?? {});
        return [{ type: 'progress', summary: 'pi compacted its context.', compacted: true, cost }];
      }
      default:
        return [];
    }
  }

  #answer({ content, provider, model, usage, stopReason, errorMessage }: Message): Event[] {
    [this.#provider, this.model] = [provider, model];
    const text = content.map((block) => block.text ?? '').join('');
    // It always exits 0, so only the last message shows how it ended.
    if (stopReason === 'error') this.verdict = this.failure({ message: errorMessage });
    else this.verdict = stopReason === 'stop' ? { type: 'complete', output: text } : undefined;
    const finishing = stopReason === 'stop' || content.some(({ name = '' }) => VERDICT_TOOL.test(name));
    const cost: Event = { type: 'cost', cost: this.#costOf(usage), finishing };
    return text ? [{ type: 'message', text }, cost] : [cost];
  }

  #costOf(tokens: Tokens) {
    return { provider: this.#provider, model: this.model, ...usageFrom(tokens) };
  }
}
