import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { RunContext } from '../sdk/adapter.ts';

/** Paths that hold commands or instructions for the user's own sessions, which run outside the sandbox. */
const SETTINGS = ['settings.json', 'CLAUDE.md', 'agents', 'commands', 'hooks', 'plugins', 'rules', 'skills'];
/** State that other sessions wrote or will read, including their transcripts. */
const PER_SESSION = ['projects', 'session-env', 'shell-snapshots', 'file-history', 'backups'];
/** Claude Code shortens a longer folder name with a hash of its own. */
const LONGEST_PROJECT_NAME = 200;

const folderOf = ({ env }: RunContext) => env.CLAUDE_CONFIG_DIR || join(homedir(), '.claude');
const projectOf = ({ workspacePath }: RunContext) =>
  realpathSync(workspacePath).replace(/[^a-zA-Z0-9]/g, '-');

/** Where it keeps this workspace's conversations. */
export const transcriptsOf = (ctx: RunContext): string => join(folderOf(ctx), 'projects', projectOf(ctx));

/** What Claude Code needs of the sandbox: to refresh its login, and to keep this workspace's conversation. */
export function claudePaths(ctx: RunContext) {
  const folder = folderOf(ctx);
  const shared = projectOf(ctx).length > LONGEST_PROJECT_NAME ? 'projects' : undefined;
  return {
    writable: [folder, ...(shared ? [] : [transcriptsOf(ctx)])],
    readOnly: [...SETTINGS, ...(ctx.env.CLAUDE_CONFIG_DIR ? ['.claude.json'] : [])].map((name) =>
      join(folder, name),
    ),
    ephemeral: PER_SESSION.filter((name) => name !== shared).map((name) => join(folder, name)),
  };
}
