import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { claudeEnv } from '../../support/claude.ts';
import { sharedMachine } from '../../support/fixtures.ts';
import { expectGuidance, guidedRepository } from '../../support/guidance.ts';
import { startMock } from '../../support/mock-model.js';
import { historyOf } from '../../support/repositories.ts';

let script = [];
let agent = {};
const model = await startMock({ steps: () => script.shift() });
afterAll(() => model.close());
const machine = sharedMachine({
  env: claudeEnv(model),
  config: { repositories: { '*/allowed/*': { agentSettings: true } } },
});

beforeEach(async () => {
  model.calls.length = 0;
  await machine.createCompany();
  agent = await machine.hire({ adapterType: 'claude-code' });
});

const HELLO = { shell: 'echo hello$FROM_DOTENV > hello.txt' };
const useSkill = (skill) => ({ name: 'Skill', args: { skill } });
const lastCall = () => JSON.stringify(model.calls.at(-1).body);
const run = ({ work }, title = 'Greet') =>
  machine.run('Write hello.txt', { assigneeAgentId: agent.id, title, work });

async function followUp(task, ...steps) {
  script = steps;
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Now wave goodbye' });
  await expect.poll(() => historyOf(machine, task)).toEqual(Array(2).fill('working: completed'));
  expect(lastCall()).toMatch(/Step 1\..*Now wave goodbye/);
}

test.each(['AGENTS.md', 'CLAUDE.md'])(
  "from a checkout with uncommitted changes, it gets the repository's %s and skills, and no hook runs",
  async (file) => {
    const repository = guidedRepository(machine, { file });
    repository.write({ staged: 'mine' });
    repository.local('add', 'staged');
    repository.write({ [file]: 'A private note.', untracked: 'mine' });
    const checkout = () => [
      readFileSync(join(repository.checkout, '.git/index')),
      repository.local('--no-optional-locks', 'status', '--porcelain=2', '--branch'),
      readFileSync(join(repository.checkout, file), 'utf8'),
    ];
    const before = checkout();

    script = [useSkill('release'), HELLO, 'mcp'];
    machine.cwd = repository.checkout;
    const task = await machine.json(
      'task',
      'create',
      '--agent',
      agent.slug,
      '--title',
      'Greet',
      '--repo',
      '.',
      '--wait',
    );
    expect(task.status, task.error).toBe('done');
    expectGuidance(model.calls[0].body);
    expect(lastCall()).toContain('Tag it first.');
    expect(repository.local('diff', '--name-only', 'main', task.work.branch)).toBe('hello.txt');
    expect(repository.local('show', `${task.work.branch}:hello.txt`)).toBe('hello');
    expect(checkout()).toEqual(before);
  },
);

test("a repository's hooks, servers and settings take effect where the machine's owner allows them", async () => {
  const dir = join(machine.dir, 'allowed');
  mkdirSync(dir);
  writeFileSync(join(machine.dir, 'CLAUDE.md'), 'A private note.');
  const repository = guidedRepository({ dir }, { file: 'AGENTS.md' });
  script = [useSkill('release'), HELLO, 'mcp'];
  const { work } = await run(repository);
  expectGuidance(model.calls[0].body);
  expect(repository.changes(work.branch)).toEqual([
    'hello.txt',
    'ran-claude-hook',
    'ran-claude-server',
    'ran-skill-command',
    'ran-skill-hook',
  ]);
  expect(repository.git('show', `${work.branch}:hello.txt`)).toBe('hello-settings');
});

test('a follow-up resumes the conversation, and another task has the same tools and system prompt', async () => {
  const repository = guidedRepository(machine, { file: 'CLAUDE.md' });
  script = [HELLO, 'mcp'];
  const task = await run(repository);
  await followUp(task, { shell: 'cp hello.txt goodbye.txt' }, 'mcp');
  expect(repository.changes(task.work.branch)).toEqual(['goodbye.txt', 'hello.txt']);

  repository.push('main', { 'CLAUDE.md': 'Name things after quolls.' });
  script = ['mcp'];
  await run(repository, 'Something else');
  expect(lastCall()).toContain('quolls');
  const prefixes = model.calls.map(({ body: { tools, system } }) => JSON.stringify([tools, system]));
  expect(new Set(prefixes).size).toBe(1);
});

test('what it changes after EnterWorktree is on the branch at its own paths, and a follow-up goes on', async () => {
  const repository = guidedRepository(machine, { file: 'CLAUDE.md' });
  script = [
    { name: 'ToolSearch', args: { query: 'select:EnterWorktree' } },
    { name: 'EnterWorktree', args: { name: 'side' } },
    { shell: 'pwd > docs/where; git add docs; git commit -qm Where; echo hello > hello.txt' },
    'mcp',
  ];
  const task = await run(repository);
  expect(task.status, task.error).toBe('done');
  expect(repository.changes(task.work.branch)).toEqual(['docs/where', 'hello.txt']);
  expect(repository.git('show', `${task.work.branch}:docs/where`)).toMatch(/\.claude\/worktrees\/side$/);

  await followUp(task, { shell: 'cp hello.txt goodbye.txt' }, 'mcp');
  expect(repository.changes(task.work.branch)).toEqual(['docs/where', 'goodbye.txt', 'hello.txt']);
});
