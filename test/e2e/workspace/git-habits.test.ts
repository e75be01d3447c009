// Agents leave git in every state. Whatever they do, their files reach the branch or the work goes back to them.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { scriptAdapter, until } from '../../support/machine.ts';
import { commentsOf, historyOf, rounds, TestRepository } from '../../support/repositories.ts';
import { apply, reached, start, step } from '../../support/workflows.ts';

const machine = sharedMachine({ config: { adapters: { boxed: scriptAdapter({ sandbox: true }) } } });
const APP = { 'app.js': 'broken' };
const AS_OTHER = 'git -c user.name=o -c user.email=o@example.com';
let repository = {};

beforeEach(async () => {
  await machine.createCompany();
  repository = new TestRepository(machine);
});

const work = (script, fields) => machine.run(script, { work: { repository: repository.url }, ...fields });
const shell = (command) => `sh(${JSON.stringify(command)}); return 1`;

test.each([
  ['commits nothing', 'echo a > a; rm app.js', { a: 'a' }],
  [
    'commits in a repository inside',
    `git init -q tool; cd tool; echo t > t; git add t; ${AS_OTHER} commit -qm t`,
    { ...APP, 'tool/t': 't' },
  ],
  [
    'commits a pointer to one',
    `git init -q tool; cd tool; echo t > t; git add t; ${AS_OTHER} commit -qm t; cd ..; git add tool 2>&1; git commit -qm tool`,
    { ...APP, 'tool/t': 't' },
  ],
  [
    'makes one with no commit, and another in that',
    'git init -q tool; git init -q tool/in; echo t > tool/in/t',
    { ...APP, 'tool/in/t': 't' },
  ],
  [
    'works in a linked worktree',
    'echo a > a; git worktree add -q -b side .claude/worktrees/side; cd .claude/worktrees/side; echo b > b; git add b; git commit -qm b; echo fixed > app.js',
    { 'app.js': 'fixed', a: 'a', b: 'b' },
  ],
  ['checks out an older commit', 'git checkout -q HEAD~1; echo a > a', { ...APP, a: 'a' }],
  [
    'commits, and then looks at the base',
    'echo a > a; git add a; git commit -qm a; git checkout -q main',
    { ...APP, a: 'a' },
  ],
  [
    'works on a branch of its own',
    'git checkout -qb mine; echo a > a; git add a; git commit -qm a',
    { ...APP, a: 'a' },
  ],
  [
    "amends the base's commit",
    'echo fixed > app.js; git commit -qa --amend -m Amended',
    { 'app.js': 'fixed' },
  ],
  [
    'starts an orphan branch',
    'git switch -q --orphan new; echo a > a; git add a; git commit -qm a',
    { ...APP, a: 'a' },
  ],
  ['removes .git', 'rm -rf .git; echo fixed > app.js', { 'app.js': 'fixed' }],
  ['spoils the index', 'echo junk > .git/index; echo a > a', { ...APP, a: 'a' }],
  [
    'removes the objects of its commit',
    'echo a > a; git add a; git commit -qm a; rm -rf .git/objects/??',
    { ...APP, a: 'a' },
  ],
  [
    'hides a change from git',
    'git update-index --assume-unchanged app.js; echo fixed > app.js',
    { 'app.js': 'fixed' },
  ],
  ['turns a file into a folder', 'rm app.js; mkdir app.js; echo a > app.js/a', { 'app.js/a': 'a' }],
  [
    'adds an ignored file on purpose',
    'echo "*.log" > .gitignore; echo a > a.log; echo b > b.log; git add -f a.log',
    { ...APP, '.gitignore': '*.log', 'a.log': 'a' },
  ],
  ["commits the runner's own files", 'echo a > a; git add -f .; git commit -qm all', { ...APP, a: 'a' }],
  ['makes .gitattributes a named pipe', 'echo a > a; mkfifo .gitattributes', { ...APP, a: 'a' }],
])('an agent that %s has its files on the branch', async (_, command, files) => {
  const task = await work(shell(command));
  expect(task.status, task.error).toBe('done');
  expect(repository.files(task.work.branch)).toEqual(files);
  expect(repository.git('merge-base', 'main', task.work.branch)).toBe(repository.git('rev-parse', 'main'));
  expect(repository.git('log', '--format=', '--raw', `main..${task.work.branch}`)).not.toMatch(
    /160000|\.company-agents|\.run/,
  );
});

test('a merge that stopped halfway goes back to the agent, and no marker is ever pushed', async () => {
  const conflict =
    'git checkout -qb side; echo side > app.js; git commit -qam side; git checkout -q -; echo mine > app.js; git commit -qam mine; git merge side || true';
  const task = await work(rounds(machine, conflict, 'git commit -qam "With markers"', 'echo both > app.js'));
  expect(await historyOf(machine, task)).toEqual([
    'working: rework',
    'working: rework',
    'working: completed',
  ]);
  expect((await commentsOf(machine, task))[0]).toMatch(/conflict markers.*app\.js/);
  expect(repository.files(task.work.branch)).toEqual({ 'app.js': 'both' });
  expect(repository.git('log', '--patch', task.work.branch)).not.toContain('<<<<<<<');
});

test('work on an older commit that conflicts with the branch comes back on the branch, with markers', async () => {
  repository.push('main', { 'app.js': 'newer\n' });
  const resolve = 'grep -q newer app.js && grep -q mine app.js && git branch --show-current > app.js';
  const task = await work(rounds(machine, 'git checkout -q HEAD~1; echo mine > app.js', resolve));
  expect(await historyOf(machine, task), task.error).toEqual(['working: rework', 'working: completed']);
  expect(repository.files(task.work.branch)).toEqual({ 'app.js': task.work.branch });
});

test('other branches and stashes are saved, and the task says so', async () => {
  const task = await work(
    shell(
      'git checkout -qb idea; echo i > i; git add i; git commit -qm idea; git checkout -q -; echo s > app.js; git stash -q; echo a > a',
    ),
  );
  expect(repository.files(task.work.branch)).toEqual({ ...APP, a: 'a' });
  expect(await commentsOf(machine, task)).toEqual([expect.stringContaining('idea, stash-0')]);
  repository.local(
    'fetch',
    join(machine.instance, 'data/runs', task.lastRunId, 'work.bundle'),
    'refs/heads/*:refs/saved/*',
  );
  expect([
    repository.local('show', 'saved/idea:i'),
    repository.local('show', 'saved/stash-0:app.js'),
  ]).toEqual(['i', 's']);
});

test.each([
  ['checks out the commit before', 'git checkout -q HEAD~1; echo two > two', { one: 'one', two: 'two' }],
  ['resets to the commit before', 'git reset -q --hard HEAD~1; echo two > two', { one: 'one', two: 'two' }],
  ['amends the last commit', 'echo changed > one; git commit -qa --amend -m Amended', { one: 'changed' }],
])('a step that %s loses no earlier work, and forces nothing', async (_, command, files) => {
  await machine.hire();
  repository.git('config', 'receive.denyNonFastForwards', 'true');
  const steps = [
    step('first', shell('echo one > one')),
    step('second', shell(command)),
    step('last', "return sh('ls')"),
  ];
  await apply(machine, { repository: repository.url, steps });
  const run = await reached(machine, await start(machine));
  expect(run.status).toBe('done');
  expect(repository.files(run.steps[1].checkpoint.branch)).toEqual({ ...APP, ...files });
  expect(run.steps[2].output.trim().split('\n')).toEqual(Object.keys({ ...APP, ...files }));
});

test('links that a sandboxed agent leaves in .git lead the runner nowhere', async () => {
  const outside = join(machine.dir, 'outside.txt');
  writeFileSync(outside, 'untouched');
  await machine.hire({ adapterType: 'boxed' });
  const links = ['COMMIT_EDITMSG', 'logs/HEAD', 'index', 'config', 'packed-refs', 'ORIG_HEAD'].map(
    (name) => `ln -sf ${outside} .git/${name}`,
  );
  const steps = [
    step('first', shell(`echo a > a; mkdir -p .git/logs; ${links.join('; ')}`)),
    step('second', shell('echo b > b; git add b; git commit -qm b')),
  ];
  await apply(machine, { repository: repository.url, steps });
  const run = await reached(machine, await start(machine));
  expect(run.status, machine.output).toBe('done');
  expect(repository.files(run.steps[1].checkpoint.branch)).toEqual({ ...APP, a: 'a', b: 'b' });
  expect(readFileSync(outside, 'utf8')).toBe('untouched');
});

test('a workspace with a read-only folder is removed', async () => {
  const task = await work(shell('mkdir -p mod/x; echo a > mod/x/a; chmod -R a-w mod'));
  expect(task.status).toBe('done');
  await until(() => !existsSync(join(machine.instance, 'runs', task.id)));
});

test('a run that is cancelled just after its verdict pushes nothing', async () => {
  const said = machine.mailbox();
  const script = `globalThis.stubborn = true; sh('echo a > a'); await call('mark_complete'); ${said.post('1')} await forever();`;
  const task = await machine.assign(script, { work: { repository: repository.url } });
  await said.read();
  await machine.api('POST', `/tasks/${task.id}/cancel`);
  const [run] = await until(async () => {
    const runs = await machine.runsOf(task);
    return runs[0].outcome && runs;
  });
  expect(repository.refs('refs')).toEqual(['refs/heads/main']);
  expect(await until(async () => (await machine.request('GET', `/runs/${run.id}/patch`)).body)).toContain(
    '+a',
  );
});
