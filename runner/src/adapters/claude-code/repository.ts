import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { removeInside, writeInside } from '../../workspace/files.ts';
import { linkInto } from '../clis/private-home.ts';
import { CLAUDE_SKILLS, type Guidance } from '../repository/guidance.ts';
import type { Skill } from '../repository/skills.ts';
import type { RunContext } from '../sdk/adapter.ts';
import { transcriptsOf } from './paths.ts';

const SERVERS_FILE = '.mcp.json';
const FOLDER = 'repository';
/** Every rule file but ours. It would follow their links, and load those of the folders above, the owner's home included. */
const OTHER_RULES = [
  `**/!(${FOLDER})/CLAUDE.md`,
  '**/CLAUDE.local.md',
  '**/AGENTS.md',
  '**/.claude/rules/**',
];

/** `EnterWorktree` moves the conversation to a folder named for the worktree, which the sandbox discards. */
const MOVE_BACK = 'mv -n "$CA_TRANSCRIPTS"--claude-worktrees-*/*.jsonl "$CA_TRANSCRIPTS" 2>/dev/null || true';
const HOOKS = { hooks: { SessionEnd: [{ hooks: [{ type: 'command', command: MOVE_BACK }] }] } };

/**
 * One switch makes Claude Code load a project's rules, skills, hooks, variables and permissions together.
 * So it is off unless all are allowed. The rules, and the skills that it then lacks, come from a folder of ours.
 */
export function repositoryOptions(ctx: RunContext, guidance: Guidance) {
  const { workspacePath, scratchPath } = ctx;
  const { trusted, restricted } = guidance;
  const folder = join(scratchPath, 'claude-code', FOLDER);
  const rules = guidance.rules();
  const skills = guidance.skills(trusted ? [CLAUDE_SKILLS] : []);
  removeInside(workspacePath, folder);
  if (rules) writeInside(workspacePath, join(folder, 'CLAUDE.md'), rules);
  for (const skill of skills) copySkill(workspacePath, skill, join(folder, 'skills', skill.name));
  return {
    args: [
      ...['--setting-sources', trusted ? 'project,local' : ''],
      ...(rules ? ['--add-dir', folder] : []),
      ...(skills.length ? ['--plugin-dir', folder] : []),
    ],
    servers: trusted && guidance.has(SERVERS_FILE) ? [join(workspacePath, SERVERS_FILE)] : [],
    defaults: ctx.repository && HOOKS,
    settings: {
      // A skill's text can hold commands that run as it is loaded, with no tool call.
      ...(restricted && skills.length > 0 && { disableSkillShellExecution: true }),
      ...(trusted && { claudeMdExcludes: OTHER_RULES }),
    },
    env: ctx.repository && {
      CLAUDE_CODE_ADDITIONAL_DIRECTORIES_CLAUDE_MD: '1',
      CLAUDE_CODE_SESSIONEND_HOOKS_TIMEOUT_MS: '10000',
      CA_TRANSCRIPTS: transcriptsOf(ctx),
    },
  };
}

/** The copy's front matter has no hooks, tool permissions or model. */
function copySkill(workspace: string, { name, folder, description, body }: Skill, to: string): void {
  const text = `---\nname: ${JSON.stringify(name)}\ndescription: ${JSON.stringify(description)}\n---\n${body}`;
  writeInside(workspace, join(to, 'SKILL.md'), text);
  const others = readdirSync(join(workspace, folder)).filter((file) => !/^(SKILL\.md|\..*)$/i.test(file));
  linkInto(
    to,
    others.map((file) => join(workspace, folder, file)),
  );
}
