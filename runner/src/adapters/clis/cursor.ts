import { lstatSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { pickVariables } from '../../host/processes/environment.ts';
import { writeInside } from '../../workspace/files.ts';
import { CLAUDE_SKILLS, SHARED_SKILLS } from '../repository/guidance.ts';
import type { Event } from '../sdk/events.ts';
import { AgentCli, flag, MCP_NAME, type Setting } from './agent-cli.ts';
import { ownSkills, withInstructions } from './prompt.ts';
import { CURSOR } from './runtimes.ts';
import { ownVariables } from './variables.ts';

type Call = { args?: unknown; result?: { success?: unknown } };
type Counts = Partial<
  Record<'inputTokens' | 'outputTokens' | 'cacheReadTokens' | 'cacheWriteTokens', number>
>;

type Line =
  | { type: 'system'; session_id?: string }
  | { type: 'assistant'; message: { content: { text?: string }[] } }
  | { type: 'tool_call'; subtype: string; tool_call: Record<string, Call> }
  | { type: 'result'; is_error?: boolean; result?: string; usage?: Counts };

const SERVERS_FILE = '.cursor/mcp.json';
/** It runs Claude Code's hooks as well as its own. */
const PROJECT_SETTINGS = [
  SERVERS_FILE,
  '.cursor/hooks.json',
  '.cursor/cli.json',
  '.claude/settings.json',
  '.claude/settings.local.json',
];
const SKILL_FOLDERS = ['.cursor/skills', CLAUDE_SKILLS, SHARED_SKILLS];
/** It holds nothing run-specific: Cursor expands the variables, so the file is the same for every run. */
const SERVERS = JSON.stringify({
  mcpServers: {
    [MCP_NAME]: { url: '${env:MCP_SERVER_URL}', headers: { Authorization: 'Bearer ${env:CA_LEASE_TOKEN}' } },
  },
});

/** Written from Cursor's documentation and others' recordings. It has not been run against the real program. */
export class CursorAdapter extends AgentCli<Line> {
  #lastWords = '';

  constructor() {
    super(CURSOR);
  }

  protected prepare({ ctx, env, home, model, earlier, prompt, extraArgs, guidance }: Setting) {
    guidance.refuseSettings(PROJECT_SETTINGS);
    const repository = guidance.besides({ files: ['AGENTS.md', 'CLAUDE.md'], skills: SKILL_FOLDERS });
    if (!ctx.repository) addServers(ctx.workspacePath);
    return {
      args: [
        ...['--print', '--output-format', 'stream-json', '--force', '--trust', '--approve-mcps'],
        ...(ctx.repository ? ['--plugin-dir', this.#writePlugin()] : []),
        ...[...flag('--model', model), ...flag('--resume', earlier), ...extraArgs],
      ],
      env: pickVariables(env, ownVariables('CURSOR')),
      input: withInstructions(ctx, prompt, ownSkills(ctx), repository),
      writable: [join(home, '.cursor'), join(env.XDG_CONFIG_HOME || join(home, '.config'), 'cursor')],
    };
  }

  /** A repository's `.cursor/` is its own, so there our server comes in a plugin. */
  #writePlugin(): string {
    this.writeScratch('.cursor-plugin/plugin.json', { name: MCP_NAME, mcpServers: './mcp.json' });
    return dirname(this.writeScratch('mcp.json', SERVERS));
  }

  protected read(line: Line): Event[] {
    switch (line.type) {
      case 'system':
        this.conversation.remember(line.session_id);
        return [];
      case 'assistant':
        this.#lastWords = line.message.content.map(({ text = '' }) => text).join('');
        return [{ type: 'message', text: this.#lastWords }];
      case 'tool_call': {
        const [kind, call] = Object.entries(line.tool_call).find(([key]) => key.endsWith('ToolCall')) ?? [];
        if (line.subtype !== 'completed' || !kind || kind === 'mcpToolCall') return [];
        const [tool, ok] = [kind.replace(/ToolCall$/, ''), call?.result?.success !== undefined];
        return [{ type: 'tool_use', tool, args: call?.args, result: call?.result, ok }];
      }
      case 'result': {
        const { is_error, result: message, usage = {} } = line;
        // The result concatenates every message, so the last message is used instead.
        this.verdict = is_error
          ? this.failure({ message })
          : { type: 'complete', output: this.#lastWords || message };
        const { inputTokens, outputTokens, cacheReadTokens, cacheWriteTokens } = usage;
        const cost = { model: this.model, inputTokens, outputTokens, cacheReadTokens, cacheWriteTokens };
        return [{ type: 'cost', cost, finishing: true }];
      }
      default:
        return [];
    }
  }
}

/** Cursor's documented place for a folder's MCP servers. Git is told to ignore ours. */
function addServers(workspace: string): void {
  const path = join(workspace, SERVERS_FILE);
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (existing?.isFile() && readFileSync(path, 'utf8') === SERVERS) return;
  if (existing || lstatSync(join(workspace, '.cursor/.gitignore'), { throwIfNoEntry: false })) {
    throw new UserError(
      `The work has a ${SERVERS_FILE} or .cursor/.gitignore of its own, so Cursor cannot be given the company's tools without changing it. Move it aside, or use another adapter.`,
    );
  }
  writeInside(workspace, '.cursor/.gitignore', '/.gitignore\n/mcp.json\n');
  writeInside(workspace, SERVERS_FILE, SERVERS);
}
