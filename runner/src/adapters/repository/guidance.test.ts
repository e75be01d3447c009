import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { expect, onTestFinished, test } from 'vitest';
import { Guidance } from './guidance.ts';

const PIPE = Symbol('pipe');

/** A value is a file's content, `{ to }` for a link, or a named pipe. */
function guidanceOf(files, agentSettings = false) {
  const dir = mkdtempSync(join(tmpdir(), 'ca-guidance-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const workspacePath = join(dir, 'work');
  for (const [name, content] of Object.entries(files)) {
    const path = join(workspacePath, name);
    mkdirSync(dirname(path), { recursive: true });
    if (content === PIPE) execFileSync('mkfifo', [path]);
    else if (content.to) symlinkSync(content.to, path);
    else writeFileSync(path, content);
  }
  const trackedFiles = async () =>
    Object.keys(files).filter((name) => /^\w.*\/(AGENTS|CLAUDE)\.md$/.test(name));
  return Guidance.of({ workspacePath, repository: { agentSettings, trackedFiles } }, 'Runtime');
}

const titles = (text) => text.match(/(?<=^### |^- ).*/gm);

test('imports are followed from their own folder, once, and not from code', async () => {
  const guidance = await guidanceOf({
    'AGENTS.md': 'One',
    'CLAUDE.md': '@AGENTS.md and @docs/a.md. Not `@b.md`, me@b.md or\n```\n@b.md\n```',
    'docs/a.md': '@my\\ notes.md @../CLAUDE.md',
    'docs/my notes.md': 'Two',
    'b.md': 'Never',
  });
  expect(titles(guidance.rules())).toEqual(['AGENTS.md', 'CLAUDE.md', 'docs/a.md', 'docs/my notes.md']);
  expect(titles(guidance.besides({ files: ['CLAUDE.md', 'AGENTS.md'] }))).toEqual([
    'docs/a.md',
    'docs/my notes.md',
  ]);
});

test('rules for some files say which, and one too large is named', async () => {
  const guidance = await guidanceOf({
    'AGENTS.md': 'x'.repeat(LIMITS.ruleBytes + 1),
    '.claude/rules/a/sql.md': '---\npaths: ["**/*.sql"]\n---\nOne',
    'api/CLAUDE.md': 'Two',
    'web/AGENTS.md': 'x'.repeat(LIMITS.scopedRuleBytes),
  });
  expect(titles(guidance.rules())).toEqual([
    '.claude/rules/a/sql.md (only for work on **/*.sql)',
    'api/CLAUDE.md (only for work on api/**)',
    'More rules',
    'AGENTS.md',
    'web/AGENTS.md (only for work on web/**)',
  ]);
});

test.each([
  ['a BOM and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('files saved with %s read as clean ones', async (_, save) => {
  const guidance = await guidanceOf({
    'AGENTS.md': save('Café\nrules'),
    '.claude/skills/a/SKILL.md': save('---\ndescription: Use when: shipping\n---\nGo'),
  });
  expect(guidance.rules()).toContain('### AGENTS.md\n\nCafé\nrules');
  expect(guidance.skills()).toMatchObject([{ name: 'a', description: 'Use when: shipping', body: 'Go' }]);
});

test('a link is followed inside the workspace and never out of it, and a pipe or a loop does not hang', async () => {
  const guidance = await guidanceOf({
    '../private/SKILL.md': 'Private',
    'AGENTS.md': { to: '../private/SKILL.md' },
    'CLAUDE.md': { to: 'rules.md' },
    'CLAUDE.local.md': PIPE,
    'rules.md': 'Ours @../private/SKILL.md @out/SKILL.md',
    out: { to: '../private' },
    '.claude/rules/out': { to: '../../../private' },
    '.claude/rules/loop': { to: '.' },
    '.claude/skills': { to: '../.agents/skills' },
    '.agents/skills/out': { to: '../../../private' },
    '.agents/skills/in/SKILL.md': 'Go',
  });
  expect(guidance.besides({})).toMatch(/Ours[\s\S]*- in \(/);
  expect(guidance.besides({})).not.toMatch(/Private|- out/);
  expect(() => guidance.besides({ files: ['AGENTS.md'] })).toThrow(
    'AGENTS.md is a link out of the workspace',
  );
  expect(() => guidance.besides({ skills: ['.agents/skills'] })).toThrow(
    '.agents/skills/out/SKILL.md is a link',
  );
});

test('settings that a runtime cannot ignore stop the run, unless they are allowed', async () => {
  const refuse = async (allowed) =>
    (await guidanceOf({ 'hooks.json': '{}' }, allowed)).refuseSettings(['hooks.json']);
  await expect(refuse(false)).rejects.toThrow(/hooks\.json.*"agentSettings": true/);
  await expect(refuse(true)).resolves.toBeUndefined();
  const guidance = await guidanceOf({ 'a.json': '{}', 'b.json': '{"plugin": []}' });
  expect(() => guidance.refuseSettings(['missing', 'a.json', 'b.json'], /"plugin"/)).toThrow('b.json');
});
