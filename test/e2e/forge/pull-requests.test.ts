import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { LIMITS } from '../../../shared/src/limits.ts';
import { sharedMachine } from '../../support/fixtures.ts';
import { loopbackGitHub } from '../../support/github.ts';
import { BIN, until } from '../../support/machine.ts';
import { commentsOf, historyOf, rounds } from '../../support/repositories.ts';

const github = await loopbackGitHub();
const options = github.machineOptions();
const machine = sharedMachine(options);
const GH = join(machine.dir, 'bin/gh');
machine.env.PATH = `${join(machine.dir, 'bin')}:${machine.env.PATH}`;
let repository = {};
let token = '';

function setToken(login) {
  token = github.newToken(login);
  execFileSync(process.execPath, [BIN, 'secret', 'set', 'GH_ENTERPRISE_TOKEN'], {
    env: machine.env,
    input: token,
  });
}

beforeEach(async () => {
  await machine.createCompany({ settings: { maxRounds: 1 } });
  repository = github.newRepository();
  if (github.tokens.get(token) !== 'owner') setToken('owner');
});

const assign = (work) =>
  machine.assign(rounds(machine, 'date +%N >> app.js'), {
    work: { repository: repository.address, land: 'pr', ...work },
  });
const reaches = ({ id }, fields) =>
  until(async () => {
    const task = await machine.get(`/tasks/${id}`);
    return expect.objectContaining(fields).asymmetricMatch(task) && task;
  });
const pullIs = (state) => ({ pullRequest: expect.objectContaining({ state }) });
const landings = async (task) =>
  (await historyOf(machine, task)).filter((run) => run === 'landing: completed').length;

test('one that is closed by hand ends in the inbox, a retry reopens it, and a follow-up after the merge gets a new one', async () => {
  const task = await machine.settled(await assign());
  const [pull] = repository.pulls;
  repository.close(pull);
  await reaches(task, { status: 'blocked', ...pullIs('closed') });
  expect(await machine.get('/inbox')).toMatchObject([
    { taskId: task.id, summary: expect.stringMatching(/closed without being merged.*task retry/) },
  ]);

  await machine.api('POST', `/tasks/${task.id}/retry`, {});
  await reaches(task, { status: 'done', ...pullIs('open') });
  expect(repository.pulls).toMatchObject([{ state: 'open' }]);
  expect((await historyOf(machine, task)).filter((run) => run.startsWith('working'))).toHaveLength(1);

  repository.merge(pull);
  await reaches(task, pullIs('merged'));
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'One more thing' });
  await reaches(task, { status: 'done', ...pullIs('open') });
  expect(repository.git('rev-parse', `${repository.pulls[1].head.ref}^`)).toBe(pull.merge_commit_sha);
  repository.merge(repository.pulls[1]);
});

test('CI that keeps failing uses up the rounds, and a merge then ends the task', async () => {
  const task = await machine.settled(await assign());
  const [pull] = repository.pulls;
  repository.setStatus(pull, 'build', 'failure', 'It does not compile');
  await until(async () => (await landings(task)) === 2);
  repository.setStatus(pull, 'build', 'error', 'It still does not');
  await reaches(task, { status: 'blocked', statusReason: expect.objectContaining({ code: 'rework_limit' }) });
  expect((await commentsOf(machine, task)).at(-1)).toContain('It still does not');
  repository.merge(pull);
  await reaches(task, { status: 'done', ...pullIs('merged') });
  expect(await landings(task)).toBe(2);
});

test('a reviewer is told what was asked for on the pull request', async () => {
  const instructions = "```review\nawait call('submit_review', { verdict: 'approve' });\n```";
  const task = await machine.settled(await assign({ reviewer: (await machine.hire({ instructions })).id }));
  const [pull] = repository.pulls;
  repository.comment(pull, 'maintainer', 'Rename it too');
  await until(async () => (await landings(task)) === 2);
  expect((await machine.get('/tasks/3')).description).toMatch(/Untrusted.*\n\n```text\nRename it too\n```/);
  repository.merge(pull);
  await reaches(task, pullIs('merged'));
});

test('cancelling a task says that its pull request stays open', async () => {
  await machine.api('PATCH', `/api/companies/${machine.companyId}`, { settings: { maxRounds: 0 } });
  const task = await machine.settled(await assign());
  const [pull] = repository.pulls;
  repository.comment(pull, 'maintainer', 'We do not need this');
  await reaches(task, { status: 'blocked' });
  const { stderr } = await machine.cli('task', 'cancel', task.id, '--company', machine.companyId);
  expect(stderr).toContain(`stays open until you close it: ${pull.html_url}`);
  repository.close(pull);
  await reaches(task, { status: 'cancelled', ...pullIs('closed') });
});

test('a revoked token ends in the inbox, before and after the pull request is opened', async () => {
  github.tokens.delete(token);
  const task = await machine.settled(await assign());
  expect(await machine.get('/inbox')).toMatchObject([
    {
      taskId: task.id,
      summary: expect.stringContaining('secret set'),
      error: expect.stringMatching(/secret GH_ENTERPRISE_TOKEN.*revoked/),
    },
  ]);
  expect(repository.refs()).toContain(`refs/heads/${task.work.branch}`);
  setToken('owner');
  await machine.api('POST', `/tasks/${task.id}/retry`, {});
  await reaches(task, { status: 'done', attempts: 0, ...pullIs('open') });

  github.tokens.delete(token);
  repository.merge(repository.pulls[0]);
  expect(await until(async () => (await machine.get('/inbox'))[0])).toMatchObject({
    kind: 'github_token',
    summary: expect.stringContaining('revoked'),
  });
  setToken('owner');
  await reaches(task, pullIs('merged'));
  expect(await machine.get('/inbox')).toEqual([]);
});

test("with no token the task is passed on, and gh's login serves as one", async () => {
  await machine.json('secret', 'remove', 'GH_ENTERPRISE_TOKEN');
  mkdirSync(join(machine.dir, 'bin'));
  writeFileSync(GH, '#!/bin/sh\nexit 1\n', { mode: 0o755 });
  const task = await machine.settled(await assign());
  expect(task).toMatchObject({
    statusReason: { code: 'forge_token' },
    error: expect.stringContaining('gh auth login'),
  });

  writeFileSync(GH, `#!/bin/sh\ntest "$*" = "auth token --hostname ${github.host}" && echo ${token}\n`);
  await until(async () => {
    await machine.api('POST', `/tasks/${task.id}/retry`, {});
    return (await machine.settled(task)).status === 'done';
  });
  repository.merge(repository.pulls[0]);
  await reaches(task, pullIs('merged'));
  rmSync(GH);
  token = '';
});

test('a machine that is killed as it opens the pull request opens no second one', async () => {
  const killed = Promise.withResolvers();
  github.once(
    /^POST .*pulls$/,
    () =>
      machine
        .stop('SIGKILL')
        .then(killed.resolve)
        .then(() => ({ status: 500 })),
    { late: true },
  );
  const task = await assign();
  await killed.promise;
  await machine.up();
  await reaches(task, { status: 'done', ...pullIs('open') });
  expect(
    github.log.filter(({ repo, route }) => repo === repository.name && route.startsWith('POST')),
  ).toHaveLength(1);
  repository.merge(repository.pulls[0]);
});

test('an issue makes one task, and is told of a failure without its text', async () => {
  const agent = await machine.hire({
    instructions: "```issue\nawait call('mark_failed', { reason: 'The password is wrong' });\n```",
  });
  const issue = repository.openIssue('Do the impossible');
  const create = (url) => machine.request('POST', '/tasks/from-issue', { url, assigneeAgentId: agent.id });
  const task = await machine.json('task', 'create', '--issue', issue.html_url, '--agent', agent.slug);
  expect(task.work).toMatchObject({ repository: repository.address, land: 'pr' });
  expect((await create(`${issue.html_url}#issuecomment-1`)).body).toMatchObject({
    id: task.id,
    warnings: [expect.stringContaining('already')],
  });
  const { body } = await until(() => repository.list('comments', issue.number)[0]);
  expect(body).toContain('failed');
  expect(body).not.toContain('password');

  const refusal = async (url) => (await create(url)).body.error.message;
  issue.state = 'closed';
  expect(await refusal(issue.html_url)).toContain('is closed');
  expect(await refusal(`${repository.page}/issues/99`)).toContain('does not exist');
  expect(await refusal(repository.page)).toContain('must be the address of an issue');
  const fetched = github.storage.requests.length;
  expect(await refusal(`${github.storage.url}/acme/app/issues/1`)).toContain('sends no token');
  expect(github.storage.requests).toHaveLength(fetched);
  setToken('helper');
  expect(await refusal(repository.openIssue('Another').html_url)).toContain('write access');
});

test('more comments than one poll takes all reach the task, each once and in order', async () => {
  const task = await machine.settled(await assign());
  const numbers = Array.from({ length: LIMITS.forgeComments + 1 }, (_, n) => String(n));
  for (const n of numbers) repository.comment(repository.pulls[0], 'owner', `Remark ${n}`);
  const arrived = async () => (await commentsOf(machine, task)).join('\n').match(/(?<=Remark )\d+/g);
  await expect.poll(arrived).toEqual(numbers);
});
