import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { commentsOf, historyOf, rounds, TestRepository } from '../../support/repositories.ts';

const machine = sharedMachine();
const IS_FIXED = 'grep fixed app.js || { echo "app.js is still $(cat app.js)"; exit 1; }';
let repository = {};
let author = {};

beforeEach(async () => {
  await machine.createCompany({ settings: { maxRounds: 2 } });
  repository = new TestRepository(machine, { 'app.js': 'broken\n', '.gitignore': 'stray\n' });
  author = await machine.hire();
});

const assign = (script, work, fields) =>
  machine.assign(script, {
    assigneeAgentId: author.id,
    work: { repository: repository.url, ...work },
    ...fields,
  });
const run = async (...args) => machine.settled(await assign(...args));
const fix = () => rounds(machine, 'echo fixed > app.js');
const hireReviewer = (script) =>
  machine.hire({ name: 'Reviewer', instructions: `\`\`\`review\n${script}\n\`\`\`` });
const review = (task, body) => machine.request('POST', `/tasks/${task.id}/review`, body);
const awaitsPerson = (task) =>
  until(async () =>
    (await machine.get(`/approvals?status=pending&taskId=${task.id}`)).find(({ type }) => type === 'review'),
  );

test('a check runs in a clean checkout, and its failure goes back to the agent', async () => {
  const script = rounds(
    machine,
    'echo half > app.js; touch stray',
    'grep -c "still hal[f]" .company-agents/task.json > seen; echo fixed > app.js',
  );
  const task = await run(script, {
    setup: 'echo ready > .built',
    check: `test -f .built && { test -f stray || ${IS_FIXED}; }`,
  });
  expect(await historyOf(machine, task)).toEqual([
    'working: completed',
    'checking: rework',
    'working: completed',
    'checking: completed',
  ]);
  expect(task).toMatchObject({ status: 'done', stage: 'done', costUsd: 0 });
  expect(repository.files(task.work.branch)).toEqual({ '.gitignore': 'stray', 'app.js': 'fixed', seen: '1' });
  await until(() => !existsSync(join(machine.instance, 'runs', task.id)));
});

test.each([
  ['never passes', { check: 'exit 3' }, 'exited with 3'],
  ['hangs', { check: 'sleep 600', checkTimeoutSec: 1 }, 'ran past its limit of 1 s'],
  ['prints without end', { check: 'yes $(printf %09999d 0)' }, 'printed more than the limit of 64 MiB'],
])('a check that %s ends in the inbox, and the branch is kept', async (_, work, cause) => {
  await machine.api('PATCH', '', { settings: { maxRounds: 0 } });
  const task = await run(fix(), work);
  expect(task).toMatchObject({ status: 'blocked', statusReason: { code: 'rework_limit' } });
  expect(await machine.get('/inbox')).toMatchObject([
    { taskId: task.id, error: expect.stringContaining(cause) },
  ]);
  expect(repository.files(task.work.branch)['app.js']).toBe('fixed');
});

test("a reviewer asks for changes and then approves, and only the author's work is merged", async () => {
  await hireReviewer(`sh('echo mine > reviewer.txt; git add .; git commit -qm Mine');
    const diff = sh('git diff ' + task.review.base + ' ' + task.review.commit);
    await call('submit_review', diff.includes('notes') ? { verdict: 'approve' } : { verdict: 'request_changes', comments: 'Add notes, in round ' + task.review.round });`);
  const script = rounds(
    machine,
    'echo fixed > app.js',
    'grep -o "Add notes, in round [1]" .company-agents/task.json > notes',
  );
  const task = await run(
    script,
    { check: IS_FIXED, reviewer: 'reviewer', land: 'merge' },
    { title: 'Mend the app' },
  );
  expect(task.status, task.statusReason?.message).toBe('done');
  expect(repository.files('main')).toEqual({
    '.gitignore': 'stray',
    'app.js': 'fixed',
    notes: 'Add notes, in round 1',
  });
  expect(repository.git('log', '--first-parent', '-1', '--format=%an: %s')).toBe('Worker: Mend the app');
  expect(await machine.get(`/tasks/${task.id}/diff`)).toMatch(/\+fixed[\s\S]*\+Add notes/);
});

test('a reviewer that gives no verdict leaves the task in the inbox, and a person can take over', async () => {
  await hireReviewer("return 'Looks fine'");
  const task = await run(fix(), { reviewer: 'reviewer', land: 'merge' });
  expect(task.statusReason).toMatchObject({
    code: 'review_failed',
    message: expect.stringContaining('--reviewer person'),
  });
  await machine.api('PATCH', `/tasks/${task.id}`, { work: { reviewer: 'person' } });
  await awaitsPerson(task);
  await review(task, { verdict: 'approve' });
  expect((await machine.settled(task)).status).toBe('done');
  expect(repository.files('main')['app.js']).toBe('fixed');
});

test("a person's approval is for one commit, and waiting for it holds no run", async () => {
  const task = await assign(rounds(machine, 'echo fixed > app.js', 'echo more > more'), {
    reviewer: 'person',
    land: 'merge',
  });
  const first = await awaitsPerson(task);
  expect(await machine.get('/runs?status=running')).toEqual([]);
  expect((await review(task, { verdict: 'request_changes' })).status).toBe(400);
  await review(task, { verdict: 'request_changes', comments: 'More, please' });
  const second = await awaitsPerson(task);
  expect((await review(task, { verdict: 'approve', commit: first.payload.commit })).status).toBe(409);

  repository.push(second.payload.branch, { sneaked: 'in' });
  await review(task, { verdict: 'approve', commit: second.payload.commit });
  const third = await awaitsPerson(task);
  expect([third.payload.commit, repository.files('main')['app.js']]).toEqual([
    repository.git('rev-parse', second.payload.branch),
    'broken',
  ]);
  await machine.api('POST', `/approvals/${third.id}/approve`, {});
  await machine.settled(task);
  expect(Object.keys(repository.files('main'))).toEqual(['.gitignore', 'app.js', 'more', 'sneaked']);
});

test('a change to a protected path needs a person, and nobody reviews their own work', async () => {
  const protectedPaths = ['ci/', '*.sh', 'apps/*/tests', 'tools\\lint.js', 'fixtures'];
  const work = { repository: repository.url, protectedPaths, land: 'merge' };
  const project = await machine.api('POST', '/projects', { name: 'App', slug: 'app', work });
  const inProject = (command) =>
    machine.assign(rounds(machine, command), { assigneeAgentId: author.id, projectId: project.id });
  expect((await machine.settled(await inProject('echo a > a'))).status).toBe('done');
  const guarded = ['apps/web/tests/a', 'ci/run', 'tools/fixtures/a', 'tools/lint.js', 'tools/test.sh'];
  const { payload } = await awaitsPerson(
    await inProject(`mkdir -p apps/web/tests ci tools/fixtures; touch ${guarded.join(' ')} b apps/web/c`),
  );
  expect(payload.protectedFiles).toEqual(guarded);
  await expect(assign('', { protectedPaths: ['*.{sh,yml}'] })).rejects.toThrow('Give each pattern by itself');
  await expect(assign('', { reviewer: 'worker' })).rejects.toThrow('nobody reviews their own work');
});

test('two changes that pass alone and fail together never both land', async () => {
  await machine.api('PATCH', '', { settings: { maxRounds: 0 } });
  const work = { check: '! { test -f left && test -f right; }', reviewer: 'person', land: 'merge' };
  const tasks = [
    await assign(rounds(machine, 'touch left'), work),
    await assign(rounds(machine, 'touch right'), work),
  ];
  await Promise.all(tasks.map(awaitsPerson));
  await Promise.all(tasks.map((task) => review(task, { verdict: 'approve' })));
  const ended = await Promise.all(tasks.map((task) => machine.settled(task)));
  expect(ended.map(({ status }) => status).sort()).toEqual(['blocked', 'done']);
  expect(Object.keys(repository.files('main')).filter((name) => /left|right/.test(name))).toHaveLength(1);
  // The first return was the base's doing, and used no round.
  expect(
    (
      await historyOf(
        machine,
        ended.find(({ status }) => status === 'blocked'),
      )
    ).slice(2),
  ).toEqual(['landing: rework', 'working: completed', 'checking: rework']);
});

test('a conflict with the base goes to the author, and a follow-up starts from the merged base', async () => {
  const script = rounds(
    machine,
    'echo fixed > app.js',
    'grep -q "^<<<<<<<" app.js && echo resolved > app.js',
    'cat later > copy',
  );
  const task = await assign(script, { reviewer: 'person', land: 'merge' });
  await awaitsPerson(task);
  repository.push('main', { 'app.js': 'theirs\n' });
  await review(task, { verdict: 'approve' });
  await awaitsPerson(task);
  expect(await commentsOf(machine, task)).toContainEqual(expect.stringMatching(/main has moved.*app\.js/));
  await review(task, { verdict: 'approve' });
  await machine.settled(task);

  repository.push('main', { later: 'later\n' });
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Copy it' });
  await awaitsPerson(task);
  expect(await machine.get(`/tasks/${task.id}/diff`)).toMatch(
    /^diff --git a\/copy b\/copy\n(?![\s\S]*diff --git)/,
  );
  await review(task, { verdict: 'approve' });
  await machine.settled(task);
  expect(repository.files('main')).toMatchObject({ 'app.js': 'resolved', copy: 'later' });
});

test('a push to the base during the last check is kept, and the merge is checked again on top of it', async () => {
  const [checking, pushed, log] = [machine.mailbox(), machine.mailbox(), machine.mailbox().path];
  const check = `git rev-parse HEAD >> ${log}; test ! -f first || { echo 1 > ${checking.path}; until test -f ${pushed.path}; do sleep 0.05; done; }`;
  const task = await assign(fix(), { check, reviewer: 'person', land: 'merge' });
  await awaitsPerson(task);
  repository.push('main', { first: '' });
  await review(task, { verdict: 'approve' });
  await until(() => existsSync(checking.path));
  repository.push('main', { second: '' });
  pushed.open();
  await machine.settled(task);
  expect(repository.files('main')).toMatchObject({ 'app.js': 'fixed', first: '', second: '' });
  expect(readFileSync(log, 'utf8').trim().split('\n').at(-1)).toBe(repository.git('rev-parse', 'main'));
});

test.each([
  ['deleted', () => repository.git('branch', '--move', 'main', 'trunk'), 'has no branch "main"'],
  [
    'protected',
    () => repository.hook('update', 'test $1 != refs/heads/main || { echo "protected branch"; exit 1; }'),
    'the branch is protected',
  ],
])('a base that is %s ends in the inbox with the cause', async (_, spoil, cause) => {
  const task = await assign(fix(), { reviewer: 'person', land: 'merge' });
  const { payload } = await awaitsPerson(task);
  spoil();
  await review(task, { verdict: 'approve' });
  await machine.settled(task);
  expect(await machine.get('/inbox')).toMatchObject([
    { taskId: task.id, error: expect.stringContaining(cause) },
  ]);
  expect(repository.files(payload.branch)['app.js']).toBe('fixed');
});

test("subtasks start from their parent's files and are merged back, and only the whole lands", async () => {
  await machine.hire({ name: 'Helper' });
  const [left, right] = [machine.mailbox(), machine.mailbox()];
  const side = (name, mine, theirs) => `${mine.post('1')} ${theirs.wait}
    sh(task.work.conflicts.length ? 'echo both > shared' : 'cat plan > ${name}; echo ${name} > shared'); return 1`;
  const script = `sh('echo plan > plan');
    for (const description of ${JSON.stringify([side('left', left, right), side('right', right, left)])})
      await call('delegate_subtask', { agent: 'helper', title: 'A part', description });
    sh('echo fixed > app.js'); await call('mark_complete');`;
  const task = await run(script, { check: 'test -f left && test -f right', land: 'merge' });
  expect(task.status, task.statusReason?.message).toBe('done');
  expect(repository.files('main')).toMatchObject({
    'app.js': 'fixed',
    left: 'plan',
    right: 'plan',
    shared: 'both',
  });
  expect(repository.git('rev-list', '--first-parent', '--count', 'main')).toBe('3');
  const comments = await Promise.all(
    (await machine.get(`/tasks?parentId=${task.id}`)).map((each) => commentsOf(machine, each)),
  );
  expect(comments.flat()).toEqual([expect.stringMatching(/conflicts with this work in shared/)]);
});
