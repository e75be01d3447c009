import { homedir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../../base/errors.ts';
import type { Command } from '../processes/child.ts';
import { findProgram } from '../processes/which.ts';
import { bubblewrapArgs } from './bubblewrap.ts';
import type { SandboxTool } from './detect.ts';
import type { Bounds } from './rules.ts';
import { rulesFor } from './rules.ts';
import { seatbeltArgs } from './seatbelt.ts';

/** Confines the runner's own git as an agent is, so that no link or setting in a workspace can lead it outside. */
export function confineGit(tool: SandboxTool, command: Command, bounds: Bounds): Command {
  const bin = findProgram(command.bin, command.env, command.cwd);
  if (!bin) throw new UserError('git was not found. Install it.');
  const inner = { ...command, bin };
  const rules = rulesFor(inner, bounds);
  const args = tool.name === 'bubblewrap' ? bubblewrapArgs(inner, rules) : seatbeltArgs(inner, rules);
  return { ...inner, bin: tool.bin, args };
}

/** Where git, ssh and the forges' own programs keep the owner's credentials. */
export function gitCredentialPaths(): string[] {
  const config = process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
  return [
    ...[
      '.ssh',
      '.gnupg',
      '.git-credentials',
      '.git-credential-cache',
      '.cache/git/credential',
      '.netrc',
      '.gcm',
    ].map((name) => join(homedir(), name)),
    ...['git/credentials', 'gh', 'glab-cli', 'hub'].map((name) => join(config, name)),
    ...(process.env.GH_CONFIG_DIR ? [process.env.GH_CONFIG_DIR] : []),
  ];
}
