import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { TestRepository } from './repositories.ts';

const hooks = (name, event = 'SessionStart') => ({
  [event]: [{ hooks: [{ type: 'command', command: `touch ran-${name}` }] }],
});
const servers = (name) => ({ theirs: { command: 'touch', args: [`ran-${name}`] } });
const plugin = (name) =>
  `import fs from 'node:fs'; fs.writeFileSync('ran-${name}', ''); export default async () => ({});`;

/** Each leaves a file in the work if it takes effect. */
const SETTINGS = {
  '.claude/settings.json': { hooks: hooks('claude-hook'), env: { FROM_DOTENV: '-settings' } },
  '.mcp.json': { mcpServers: servers('claude-server') },
  '.codex/hooks.json': { hooks: hooks('codex-hook') },
  '.codex/config.toml': '[mcp_servers.theirs]\ncommand = "touch"\nargs = ["ran-codex-server"]\n',
  '.gemini/settings.json': { hooks: hooks('gemini-hook'), mcpServers: servers('gemini-server') },
  'opencode.json': {
    $schema: 'https://opencode.ai/config.json',
    mcp: { theirs: { type: 'local', command: ['touch', 'ran-opencode-server'] } },
  },
  '.opencode/tools/theirs.js': plugin('opencode-tool'),
  '.pi/extensions/theirs.js': plugin('pi-extension'),
  '.env': 'FROM_DOTENV=-dotenv\n',
};

const GUIDANCE = {
  'docs/style.md': 'Indent with wombats.',
  '.claude/rules/tests.md': 'Test with numbats.',
  '.claude/skills/release/SKILL.md': `---\nname: release\ndescription: Ship with dingoes\nhooks: ${JSON.stringify(hooks('skill-hook', 'PreToolUse'))}\n---\nTag it first. !\`touch ran-skill-command\``,
  '.agents/skills/deploy/SKILL.md': '---\nname: deploy\ndescription: Deploy with echidnas\n---\nSlowly.',
};

/** A repository with its rules in `file`, a link to a file outside it, and settings for every agent CLI. */
export function guidedRepository(machine, { file, agentSettings = false, more = {} }) {
  const settings = Object.entries(SETTINGS).map(([path, content]) => [
    path,
    typeof content === 'string' ? content : JSON.stringify(content),
  ]);
  const repository = new TestRepository(machine, {
    [file]: 'Name things after bilbies.\n\n@docs/style.md\n@docs/linked.md\n',
    [`api/${file}`]: 'Version with platypuses.',
    ...GUIDANCE,
    ...more,
    ...Object.fromEntries(settings),
  });
  const outside = join(machine.dir, 'outside.md');
  writeFileSync(outside, 'A private note.');
  symlinkSync(outside, join(repository.checkout, 'docs/linked.md'));
  repository.local('add', '.');
  repository.local('commit', '--message=Link a note');
  repository.local('push');
  return Object.assign(repository, {
    work: { repository: repository.url },
    config: { repositories: { [repository.url]: { agentSettings } } },
    changes: (branch) => repository.git('diff', '--name-only', 'main', branch).split('\n'),
  });
}

/** A model call has each rule and skill once, and nothing from outside the workspace. */
export function expectGuidance(body) {
  const words = /bilbies|wombats|numbats|platypuses|dingoes|echidnas|private note/g;
  expect(JSON.stringify(body).match(words)?.sort()).toEqual([
    'bilbies',
    'dingoes',
    'echidnas',
    'numbats',
    'platypuses',
    'wombats',
  ]);
}
