import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { scriptAdapter, until } from '../../support/machine.ts';
import { commentsOf, rounds, TestRepository } from '../../support/repositories.ts';
import { git } from '../../support/workflows.ts';

const machine = sharedMachine({ unprivileged: true });
const FIX = "sh('echo fixed > app.js'); return 1";
let repository = {};
let author = {};

beforeEach(async () => {
  await machine.createCompany({ settings: { maxAttempts: 1 } });
  repository = new TestRepository(machine);
  author = await machine.hire();
});

const assign = (script, work, fields) =>
  machine.assign(script, {
    assigneeAgentId: author.id,
    work: { repository: repository.url, land: 'merge', ...work },
    ...fields,
  });
const change = (task, work) => machine.api('PATCH', `/tasks/${task.id}`, { work });
const approve = (task) => machine.api('POST', `/tasks/${task.id}/review`, { verdict: 'approve' });
const awaitsPerson = (task) =>
  until(async () => (await machine.get(`/approvals?status=pending&taskId=${task.id}`))[0]);
const delegating = (description) =>
  `await call('delegate_subtask', ${JSON.stringify({ agent: 'worker', title: 'A part', description })}); return 1`;

/** Leaves `release` where `main` was, and gives `main` a commit that it lacks. */
function branchOffRelease() {
  repository.git('branch', 'release', 'main');
  repository.push('main', { unreleased: '' });
}

test('a subtask that changes nothing still hands on the files of the task above it', async () => {
  const script = `sh('echo plan > plan'); ${delegating(delegating("sh('cp plan copy'); return 1"))}`;
  await machine.settled(await assign(script));
  expect(repository.files('main')).toEqual({ 'app.js': 'broken', plan: 'plan', copy: 'plan' });
});

test('a task whose base is changed before it has a branch starts again from the new one', async () => {
  branchOffRelease();
  const started = machine.mailbox();
  const task = await assign(`if (task.work.base === 'main') {
    sh('echo early > early'); await call('report_progress', { summary: 'Begun' }); ${started.post('1')} await forever();
  } ${FIX}`);
  await started.read();
  await change(task, { base: 'release' });
  await machine.settled(task);
  expect(repository.files('release')).toEqual({ 'app.js': 'fixed' });
  const [, runId] = (await commentsOf(machine, task))[0].match(/run patch (\w+)/);
  expect((await machine.cli('run', 'patch', runId, '--company', machine.companyId)).stdout).toContain(
    '+early',
  );
});

test("a merge never brings along another base's commits, and a reviewer is shown them", async () => {
  branchOffRelease();
  const task = await assign(FIX, { reviewer: 'person' });
  await awaitsPerson(task);
  await change(task, { base: 'release' });
  expect((await machine.settled(task)).error).toContain('of main, which release does not have');

  await change(task, { land: 'branch' });
  await machine.api('POST', `/tasks/${task.id}/retry`, {});
  expect((await awaitsPerson(task)).payload.baseCommit).toBe(repository.git('rev-parse', 'release'));
});

test('a commit that was taken out of the base does not come back with a merge', async () => {
  repository.push('main', { leaked: '' });
  const task = await assign(FIX, { reviewer: 'person' });
  const { branch } = (await awaitsPerson(task)).payload;
  repository.git('update-ref', 'refs/heads/main', 'main^');
  await approve(task);
  expect((await machine.settled(task)).error).toContain('Rebase the branch onto main');

  repository.local('fetch', 'origin');
  repository.local('rebase', '--onto', 'origin/main', `origin/${branch}^`, `origin/${branch}`);
  repository.local('push', '--force', 'origin', `HEAD:refs/heads/${branch}`);
  await machine.api('POST', `/tasks/${task.id}/retry`, {});
  await awaitsPerson(task);
  await approve(task);
  await machine.settled(task);
  expect(repository.files('main')).toEqual({ 'app.js': 'fixed' });
});

test('a push by hand carries no copied file', async () => {
  repository.write({ '.env': 'MODE=mine\n' });
  const repositories = { [repository.url]: { from: repository.checkout, copy: ['.env'] } };
  machine.writeConfig({ adapters: { script: scriptAdapter() }, repositories });
  await until(() => machine.output.includes('config.json again'));
  const task = await machine.settled(await assign("await call('mark_failed', { reason: 'No' })"));
  const folder = join(machine.instance, 'runs', task.id);
  git(folder, 'add', '--force', '.env');
  git(folder, 'commit', '--message=All of it');
  const push = () => machine.cli('workspace', 'push', task.lastRunId, '--company', machine.companyId);
  expect((await push()).stderr).toContain('.env was copied in');
  expect(repository.refs()).toEqual(['refs/heads/main']);
});

test('files that may not be read go back to their agent, and read-only folders are removed', async () => {
  repository.push('main', { 'src/old': 'old' });
  const script = rounds(
    machine,
    'mkdir closed; echo a > closed/a; echo b > locked; chmod 0 closed locked src',
    'chmod 500 closed src; chmod 400 locked',
  );
  const task = await machine.settled(await assign(script, { check: 'mkdir -p x/y; chmod 0 x/y x' }));
  expect((await commentsOf(machine, task))[0]).toMatch(
    /may not be read.*: closed\/, locked, src\/, src\/old\./,
  );
  expect(repository.files('main')).toEqual({
    'app.js': 'broken',
    'closed/a': 'a',
    locked: 'b',
    'src/old': 'old',
  });
  await until(() => !existsSync(join(machine.instance, 'runs', task.id)));
});

test('a base may be named as teams name their branches', async () => {
  const base = 'fix/#12+@types=1,2';
  repository.git('branch', base, 'main');
  const script = "sh('echo fixed > app.js'); return sh('git rev-parse --abbrev-ref origin/HEAD')";
  const task = await machine.settled(await assign(script, { base }));
  expect([task.output, repository.files(base)]).toEqual([`origin/${base}\n`, { 'app.js': 'fixed' }]);
});
