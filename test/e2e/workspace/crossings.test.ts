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

test('a subtask that is added after its parent has landed lands too', async () => {
  const task = await machine.settled(await assign(FIX));
  const fields = { assigneeAgentId: author.id, parentId: task.id };
  await machine.run("sh('cp app.js late'); return 1", fields);
  expect(await machine.settled(task)).toMatchObject({ status: 'done', output: 1 });
  expect(repository.files('main')).toEqual({ 'app.js': 'fixed', late: 'fixed' });
});
