import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { serveRepository } from '../../support/git-server.ts';
import { scriptAdapter, until } from '../../support/machine.ts';
import { commentsOf, historyOf, rounds, TestRepository } from '../../support/repositories.ts';
import { git, reached } from '../../support/workflows.ts';

const adapters = { script: scriptAdapter(), boxed: scriptAdapter({ sandbox: true }) };
const machine = sharedMachine({ config: { adapters } });
const APP = { 'app.js': 'broken' };
let repository = {};

beforeEach(async () => {
  await machine.createCompany();
  repository = new TestRepository(machine);
});

const work = (script, more, fields) =>
  machine.run(script, { work: { repository: repository.url, ...more }, ...fields });
const boxed = async () => ({ assigneeAgentId: (await machine.hire({ adapterType: 'boxed' })).id });
const output = (command) => `return sh(${JSON.stringify(command)}).trim().split('\\n')`;

async function followUp(task) {
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Go on' });
  return machine.settled(task);
}

async function configure(config) {
  const reads = () => machine.output.split('config.json again').length;
  const before = reads();
  machine.writeConfig({ adapters, ...config });
  await until(() => reads() > before);
}

/** A file in the machine owner's home, for one test. */
function inHome(name, content) {
  writeFileSync(join(machine.dir, name), content);
  onTestFinished(() => rmSync(join(machine.dir, name)));
}

test("a clone looks like a developer's, and its commit names the agent and the task", async () => {
  repository.git('tag', 'v1', 'main');
  const script = `sh('echo a > a'); await call('mark_complete', { summary: 'Added a.', output: { work: task.work,
    git: sh('git remote get-url origin; git rev-list --count origin/main; git describe --tags; git status --short; git rev-parse --abbrev-ref HEAD origin/HEAD') } })`;
  const task = await work(script, {}, { title: 'Mend the café' });
  const branch = `company-agents/mend-the-cafe-${task.id.slice(0, 8)}`;
  expect(task.output.git.trim().split('\n')).toEqual([
    repository.url,
    '2',
    'v1',
    '?? a',
    branch,
    'origin/main',
  ]);
  expect(task.output.work).toMatchObject({ repository: repository.url, base: 'main', branch });
  expect(task.work).toMatchObject({
    repository: repository.url,
    base: 'main',
    branch,
    commit: repository.git('rev-parse', branch),
  });
  expect(repository.git('log', '--format=%an <%ae>%n%B', `main..${branch}`)).toBe(
    'Worker <worker@agents.invalid>\nMend the café\n\nAdded a.',
  );

  expect((await work('return 1')).work).toMatchObject({ branch: null, commit: null });
  expect(repository.refs()).toHaveLength(2);
});

test('a follow-up goes on with the same branch and scratch folder, and takes in what people pushed', async () => {
  const script = rounds(machine, 'echo one > a; echo kept > .run/note', 'cat theirs .run/note > b');
  const task = await work(script);
  repository.push(task.work.branch, { theirs: 'theirs\n' });
  const second = await followUp(task);
  expect(second.work.branch).toBe(task.work.branch);
  expect(repository.files(task.work.branch)).toEqual({
    ...APP,
    a: 'one',
    b: 'theirs\nkept',
    theirs: 'theirs',
  });
});

test('a push that conflicts with a running agent goes back to it, as a merge under way', async () => {
  const [begun, pushed] = [machine.mailbox(), machine.mailbox()];
  const task = await work(
    rounds(
      machine,
      'echo one > a',
      `echo mine > a; touch ${begun.path}; until test -f ${pushed.path}; do sleep 0.05; done`,
      'git status --short > status; git checkout -q --theirs a; git add a',
    ),
  );
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Go on' });
  await until(() => existsSync(begun.path));
  repository.push(task.work.branch, { a: 'theirs\n' });
  pushed.open();
  await machine.settled(task);
  expect(await commentsOf(machine, task)).toContainEqual(expect.stringContaining('the same lines of a.'));
  expect(repository.files(task.work.branch)).toEqual({ ...APP, a: 'theirs', status: 'UU a\n?? status' });
});

test('a commit that a person removes from the branch while its agent works does not come back', async () => {
  const [begun, removed] = [machine.mailbox(), machine.mailbox()];
  const later = `echo b > b; touch ${begun.path}; until test -f ${removed.path}; do sleep 0.05; done`;
  const task = await work(
    rounds(machine, 'echo a > a; git add a; git commit -qm a; echo oops > oops', later),
  );
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Go on' });
  await until(() => existsSync(begun.path));
  repository.git('branch', '--force', task.work.branch, `${task.work.branch}~1`);
  removed.open();
  await machine.settled(task);
  expect(repository.files(task.work.branch)).toEqual({ ...APP, a: 'a', b: 'b' });
  expect(repository.git('log', '--name-only', task.work.branch)).not.toContain('oops');
});

test("a person's checkout gets the branch, and its files, index and HEAD are never touched", async () => {
  repository.write({ 'app.js': 'unsaved\n', staged: 'staged\n' });
  repository.local('add', 'staged');
  repository.local('config', 'receive.denyCurrentBranch', 'updateInstead');
  const asItIs = () => [
    repository.local('status', '--short', '--branch'),
    repository.local('diff', 'HEAD'),
    repository.local('rev-parse', 'HEAD'),
  ];
  const before = asItIs();
  const task = await work(rounds(machine, 'cat app.js > a', 'echo b > b', 'echo c > c'), {
    repository: repository.checkout,
  });
  expect([asItIs(), repository.local('show', `${task.work.branch}:a`), repository.refs()]).toEqual([
    before,
    'broken',
    ['refs/heads/main'],
  ]);

  repository.local('switch', task.work.branch);
  const onBranch = asItIs();
  await followUp(task);
  expect((await followUp(task)).status).toBe('done');
  expect(asItIs()).toEqual(onBranch);
  repository.local('reset', '--hard');
  repository.local(
    ...(await commentsOf(machine, task))
      .at(-1)
      .match(/git (merge \S+)/)[1]
      .split(' '),
  );
  expect(repository.local('ls-files').split('\n')).toEqual(['a', 'app.js', 'b', 'c']);
});

test('to land, a checkout stands for its upstream. With none, the person gets the command.', async () => {
  const land = { repository: repository.checkout, land: 'merge', check: 'test -f a' };
  await work("sh('echo a > a'); return 1", land);
  expect(repository.files('main')).toEqual({ ...APP, a: 'a' });

  repository.local('remote', 'remove', 'origin');
  const task = await work("sh('echo b > a'); return 1", land);
  expect([task.status, (await commentsOf(machine, task)).at(-1)]).toEqual([
    'done',
    expect.stringContaining(`git merge ${task.work.branch}`),
  ]);
  expect(repository.local('ls-files')).toBe('app.js');
});

test("a task's own settings win over its project's, null lifts one, and routines and mentions get the repository", async () => {
  repository.git('branch', 'next', 'main');
  const project = await machine.api('POST', '/projects', {
    name: 'App',
    slug: 'app',
    work: { repository: repository.url, check: 'false', setup: 'echo ran >> built' },
  });
  const { id: assigneeAgentId } = await machine.hire();
  const task = await machine.run(output('echo a > a; cat built'), {
    assigneeAgentId,
    projectId: project.id,
    work: { base: 'next', check: null },
  });
  expect(task).toMatchObject({ status: 'done', output: ['ran'], work: { base: 'next' } });
  expect(repository.files(task.work.branch)).toEqual({ ...APP, a: 'a' });
  expect((await machine.run('return 1', { projectId: project.id, work: { repository: null } })).work).toBe(
    null,
  );
  await expect(machine.assign('', { work: { check: 'true' } })).rejects.toThrow(
    'work.check needs a repository',
  );

  await machine.hire({ name: 'Reader' });
  await machine.api('POST', `/tasks/${task.id}/comments`, {
    body: "sh('echo r > r'); return sh('cat a') // @reader",
    reopen: false,
  });
  expect((await machine.settled((await machine.get('/tasks'))[0])).output).toBe('a\n');
  expect(repository.files(task.work.branch)).toEqual({ ...APP, a: 'a' });

  const routine = await machine.api('POST', '/routines', {
    title: 'Daily',
    description: "sh('echo d > d'); return 1",
    assigneeAgentId,
    projectId: project.id,
  });
  await machine.api('PATCH', `/projects/${project.id}`, { work: { check: 'test -f d', land: 'merge' } });
  expect((await reached(machine, await machine.api('POST', `/routines/${routine.id}/runs`, {}))).status).toBe(
    'done',
  );
  expect(repository.files('main')).toEqual({ ...APP, d: 'd' });
});

test("the runner's own files give way to a repository's folders of the same name", async () => {
  const own = { '.run/checkpoint.json': 'theirs', '.company-agents/task.json': 'theirs' };
  repository.push('main', own);
  const task = await work(
    output('cat .run/checkpoint.json; echo; echo new > .run/new; git add -A; git status --short'),
  );
  expect(task.output).toEqual(['theirs', 'A  .run/new']);
  expect(repository.files(task.work.branch)).toEqual({ ...APP, ...own, '.run/new': 'new' });
});

test('no push, and no snapshot, carries a copied file or a secret', async () => {
  const secret = 'a-secret-of-this-machine';
  repository.push('main', { '.env.example': 'DB_PASSWORD=postgres-default\n' });
  repository.write({ '.env': `API_TOKEN=${secret}\nDB_PASSWORD=postgres-default\n` });
  await configure({ repositories: { [repository.url]: { from: repository.checkout, copy: ['.env'] } } });
  repository.hook(
    'post-receive',
    `while read _ new _; do git log --patch $new; done >> ${machine.dir}/pushed 2>&1; true`,
  );
  const script = `if (!task.comments.length) {
      sh('cp .env leak; git add -f .env leak; git commit -qm "$(head -1 .env)"; echo postgres-default > compose');
      await call('report_progress', { summary: 'So far' });
    } else sh('rm leak');
    return 1`;
  const task = await work(script, { check: 'test -f .env' });
  expect(await historyOf(machine, task)).toEqual([
    'working: rework',
    'working: completed',
    'checking: completed',
  ]);
  expect((await commentsOf(machine, task))[0]).toMatch(/hold a secret.*: leak\./);
  expect(Object.keys(repository.files(task.work.branch))).toEqual(['.env.example', 'app.js', 'compose']);
  const pushed = readFileSync(join(machine.dir, 'pushed'), 'utf8');
  expect([pushed.includes('Unfinished'), pushed.includes(secret), pushed.includes('b/.env\n')]).toEqual([
    true,
    false,
    false,
  ]);
});

test("a sandboxed agent has the history and the cache, and not the owner's credentials or the mirror", async () => {
  inHome('.git-credentials', 'https://me:password@example.com\n');
  const script =
    output(`git log --format=%s; cat ${machine.dir}/.git-credentials 2>/dev/null | wc -c; cat $CA_CACHE_DIR/note;
    objects=$(cat .git/objects/info/alternates); ls $objects/..; touch $objects/x 2>/dev/null || echo read-only; echo a > a; git add a; git commit -qm a`);
  const task = await work(
    script,
    { setup: 'echo cached > $CA_CACHE_DIR/note', check: `! touch ${machine.dir}/escaped` },
    await boxed(),
  );
  expect(task.output).toEqual(['Add the app', 'Begin', '0', 'cached', 'lfs', 'objects', 'read-only']);
  expect([task.status, repository.files(task.work.branch)]).toEqual(['done', { ...APP, a: 'a' }]);
});

test("the owner's commit signing is honoured, on the branch and on the merge", async () => {
  const key = join(machine.dir, 'signing-key');
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  inHome(
    '.gitconfig',
    `[user]\nname = Owner\nemail = owner@example.com\nsigningkey = ${key}\n[gpg]\nformat = ssh\n[commit]\ngpgsign = true\n`,
  );
  inHome('signers', `owner@example.com ${readFileSync(`${key}.pub`, 'utf8')}`);
  const start = repository.git('rev-parse', 'main');
  await work(rounds(machine, 'echo a > a; git add a; git commit -qm a; echo b > b', 'echo c > c'), {
    check: 'test -f c',
    land: 'merge',
  });
  const log = repository.git(
    '-c',
    `gpg.ssh.allowedSignersFile=${machine.dir}/signers`,
    'log',
    '--format=%G? %an',
    `${start}..main`,
  );
  expect(log.split('\n')).toEqual(Array(4).fill('G Worker'));
});

test('submodules are checked out, and changes in one go back to the agent', async () => {
  const library = new TestRepository(machine, { 'lib.js': 'library\n' });
  repository.local(
    '-c',
    'protocol.file.allow=always',
    'submodule',
    'add',
    `../${library.url.split('/').at(-1)}`,
    'vendor/lib',
  );
  repository.local('commit', '--message=Add the library');
  repository.local('push');
  const script = `if (!task.comments.length) sh('cat vendor/lib/lib.js > a; echo changed > vendor/lib/lib.js'); else sh('git -C vendor/lib checkout .');
    return sh('git status --short; git submodule status')`;
  const task = await work(script, { check: 'test -f vendor/lib/lib.js' }, await boxed());
  expect((await commentsOf(machine, task))[0]).toMatch(/submodules have changes.*vendor\/lib/);
  expect(task.output).toMatch(/^\?\? a\n \w{40} vendor\/lib/);
  expect([task.status, repository.git('diff', '--name-only', 'main', task.work.branch)]).toEqual([
    'done',
    'a',
  ]);
});

test('LFS files are checked out, and new ones are pushed', async () => {
  repository.local('remote', 'set-url', 'origin', `file://${repository.url}`);
  repository.local('lfs', 'install', '--local');
  repository.commit({
    '.gitattributes': '*.bin filter=lfs diff=lfs merge=lfs -text\n',
    'old.bin': 'old content',
  });
  repository.local('push');
  const script = output(
    'cat old.bin; echo; git status --short; printf committed > a.bin; git add a.bin; git commit -qm a; printf loose > b.bin',
  );
  const task = await work(script, { check: 'grep loose b.bin' }, await boxed());
  expect([task.status, task.output], task.error).toEqual(['done', ['old content']]);
  expect(Object.keys(repository.files(task.work.branch))).toEqual([
    '.gitattributes',
    'a.bin',
    'app.js',
    'b.bin',
    'old.bin',
  ]);
  expect(repository.files(task.work.branch)['b.bin']).toContain('oid sha256:');
  repository.local('pull', 'origin', task.work.branch);
  expect(['a.bin', 'b.bin'].map((name) => readFileSync(join(repository.checkout, name), 'utf8'))).toEqual([
    'committed',
    'loose',
  ]);
});

test('a remote that refuses snapshots gets a warning, once, and the work still lands', async () => {
  repository.git('config', 'receive.hideRefs', 'refs/company-agents');
  const task = await work(
    "for (const n of [1, 2]) { sh('echo ' + n + ' > a'); await call('report_progress', { summary: 'On' }); } return 1",
  );
  expect([task.status, await commentsOf(machine, task)]).toEqual([
    'done',
    [expect.stringContaining('stays on this machine')],
  ]);
});

test('snapshots can be turned off, and the diff of work under way is still shown here', async () => {
  await configure({ repositories: { '*': { snapshots: false } } });
  onTestFinished(() => configure({}));
  const reported = machine.mailbox();
  const task = await machine.assign(
    `sh('echo half > a'); await call('report_progress', { summary: 'On' }); ${reported.post('1')} await forever()`,
    { work: { repository: repository.url } },
  );
  await reported.read();
  expect([repository.refs('refs'), await machine.get(`/tasks/${task.id}/diff`)]).toEqual([
    ['refs/heads/main'],
    expect.stringContaining('+half'),
  ]);
  await machine.api('POST', `/tasks/${task.id}/cancel`);
});

test('a machine serves only the repositories that its owner allows', async () => {
  await configure({ allowedRepositories: ['acme/*'] });
  const task = await work('return 1');
  expect(task).toMatchObject({
    status: 'blocked',
    attempts: 0,
    statusReason: { code: 'repository_not_served' },
  });
  await configure({});
  await machine.settled(task, ['done']);
});

test.each([
  [
    'a wrong address',
    () => ({ repository: join(machine.dir, 'nowhere.git') }),
    /there is no repository at that address/,
  ],
  ['a missing base', () => ({ base: 'master' }), /no branch "master".*It has: main/],
  [
    'an empty repository',
    () => ({ repository: git(machine.dir, 'init', '--bare', 'empty.git') && join(machine.dir, 'empty.git') }),
    /is empty\. Push a first commit/,
  ],
  [
    'a failing set-up',
    () => ({ setup: 'echo no such package; exit 4' }),
    /set-up exited with 4[\s\S]*no such package/,
  ],
])('%s ends in the inbox with the cause, and starts no agent', async (_, settings, cause) => {
  const ran = machine.mailbox();
  const task = await work(ran.post('1'), settings());
  expect(await machine.get('/inbox')).toMatchObject([
    { taskId: task.id, error: expect.stringMatching(cause) },
  ]);
  expect([existsSync(ran.path), (await machine.get('/agents'))[0].status]).toEqual([false, 'idle']);
  await machine.request('POST', `/tasks/${task.id}/cancel`);
});

test('a password in the address is refused, and is not repeated', async () => {
  const { status, body } = await machine.request('POST', '/tasks', {
    title: 'T',
    work: { repository: 'https://me:hunter2@example.com/a.git' },
  });
  expect([status, body.error.message.includes('hunter2')]).toEqual([400, false]);
  expect(body.error.message).toContain('credential helper');
});

test('credentials that expire during a run keep the work, and a retry pushes it without the agent', async () => {
  const server = await serveRepository(repository);
  const store = (password) =>
    writeFileSync(join(machine.dir, 'credentials'), `${server.url.replace('//', `//agent:${password}@`)}\n`);
  inHome('.gitconfig', `[credential]\nhelper = store --file ${machine.dir}/credentials\n`);
  server.password = 'the-first-password';
  store(server.password);
  const [begun, expired] = [machine.mailbox(), machine.mailbox()];
  const task = await machine.assign(`${begun.post('1')} ${expired.wait} sh('echo once >> a'); return 1`, {
    work: { repository: server.url },
  });
  await begun.read();
  server.password = 'the-second-password';
  expired.open();
  expect(await machine.settled(task)).toMatchObject({
    status: 'blocked',
    attempts: 0,
    error: expect.stringContaining('have expired'),
  });

  store(server.password);
  await machine.request('POST', `/tasks/${task.id}/retry`, {});
  expect(repository.files((await machine.settled(task, ['done'])).work.branch)).toEqual({
    ...APP,
    a: 'once',
  });
  expect(() => execFileSync('grep', ['-rl', 'the-first-password', machine.home])).toThrow();
});

test('a file too large for the remote goes back to the agent, and leaves the history too', async () => {
  repository.git('config', 'receive.maxInputSize', '100000');
  const task = await work(
    rounds(machine, 'head -c 300000 /dev/urandom > big; echo a > a; git add .; git commit -qm Big', 'rm big'),
  );
  expect((await commentsOf(machine, task))[0]).toContain('too large');
  expect([task.status, repository.files(task.work.branch)]).toEqual(['done', { ...APP, a: 'a' }]);
});
