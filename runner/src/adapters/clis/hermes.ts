import { dirname, join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { decodeText } from '@company-agents/shared/text';
import { parse, stringify } from 'yaml';
import { UserError } from '../../base/errors.ts';
import { readIfExists } from '../../base/files.ts';
import { pickVariables } from '../../host/processes/environment.ts';
import type { Event } from '../sdk/events.ts';
import { AgentCli, flag, MCP_NAME, type Setting } from './agent-cli.ts';
import { linkInto } from './private-home.ts';
import { ownSkills, withInstructions } from './prompt.ts';
import { HERMES } from './runtimes.ts';
import { usageFrom } from './tally.ts';
import { ownVariables, PROVIDER_VARIABLES } from './variables.ts';

type Tokens = Partial<Record<'input' | 'output' | 'cache_read' | 'cache_write', number>>;

type Line =
  | { type: 'system'; session_id?: string; model?: string }
  | { type: 'text'; text: string }
  | { type: 'tool_use'; name: string; tool_call_id?: string; input?: unknown }
  | { type: 'tool_result'; name: string; tool_call_id?: string; output: string; is_error: boolean }
  | { type: 'result'; session_id?: string; exit_code: number; text: string; error?: string; tokens?: Tokens };

const RULE_FILES = ['.hermes.md', 'HERMES.md', 'AGENTS.md', 'CLAUDE.md'];
const OUR_TOOL = new RegExp(`^mcp_+${MCP_NAME}_`);

/**
 * Written from Hermes's source, and not run against the real program.
 * It runs in a home of its own, since it takes MCP servers only from its config file.
 */
export class HermesAdapter extends AgentCli<Line> {
  readonly #toolArgs = new Map<string, unknown>();

  constructor() {
    super(HERMES);
  }

  protected prepare({ ctx, env, home, model, earlier, prompt, extraArgs, guidance }: Setting) {
    const usersHome = env.HERMES_HOME || join(home, '.hermes');
    const server = { url: ctx.mcpUrl, headers: { Authorization: 'Bearer ${CA_LEASE_TOKEN}' }, timeout: 3600 };
    const config = { ...readConfig(join(usersHome, 'config.yaml')), mcp_servers: { [MCP_NAME]: server } };
    const folder = dirname(this.writeScratch('config.yaml', stringify(config)));
    const logins = linkInto(folder, [join(usersHome, 'auth.json'), join(usersHome, '.env')]);
    // It loads the first kind of file that it finds.
    const files = guidance.firstOf(RULE_FILES);
    return {
      args: [
        ...['chat', '--query-file', '-', '--format', 'stream-json', '--yolo'],
        ...[...flag('--model', model), ...flag('--resume', earlier), ...extraArgs],
      ],
      env: {
        ...pickVariables(env, PROVIDER_VARIABLES),
        ...pickVariables(env, ownVariables('HERMES')),
        ...(guidance.restricted && { HERMES_ENABLE_PROJECT_PLUGINS: undefined }),
        HERMES_HOME: folder,
      },
      input: withInstructions(ctx, prompt, ownSkills(ctx), guidance.besides({ files })),
      writable: logins.filter((path) => path.endsWith('.json')),
    };
  }

  protected read(line: Line): Event[] {
    switch (line.type) {
      case 'system':
        this.conversation.remember(line.session_id);
        this.model = line.model || this.model;
        return [];
      case 'text':
        this.words += line.text;
        return [];
      case 'tool_use':
        this.#toolArgs.set(line.tool_call_id ?? line.name, line.input);
        return this.said();
      case 'tool_result': {
        const { name: tool, tool_call_id: id = tool, output: result, is_error } = line;
        const args = this.#toolArgs.get(id);
        this.#toolArgs.delete(id);
        return OUR_TOOL.test(tool) ? [] : [{ type: 'tool_use', tool, args, result, ok: !is_error }];
      }
      case 'result': {
        const {
          session_id,
          exit_code,
          text,
          error,
          tokens: { cache_read, cache_write, ...rest } = {},
        } = line;
        this.conversation.remember(session_id);
        this.verdict =
          error || exit_code ? this.failure({ message: error }) : { type: 'complete', output: text };
        const usage = usageFrom({ ...rest, cacheRead: cache_read, cacheWrite: cache_write });
        return [...this.said(), { type: 'cost', cost: { model: this.model, ...usage }, finishing: true }];
      }
      default:
        return [];
    }
  }
}

function readConfig(path: string): object {
  const bytes = readIfExists(path);
  try {
    return (bytes && parse(decodeText(bytes, path))) || {};
  } catch (error) {
    // The rest of the parser's message quotes the file, which may hold a key.
    throw new UserError(`Hermes's config, ${path}, cannot be read: ${messageOf(error).split('\n')[0]}`);
  }
}
