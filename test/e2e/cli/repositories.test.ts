import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { newMachine, sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { rounds, TestRepository } from '../../support/repositories.ts';

const machine = sharedMachine();
let repository = {};

beforeEach(async () => {
  await machine.createCompany();
  await machine.hire();
  repository = new TestRepository(machine, { 'src/app.js': 'broken\n', '.gitignore': '.env\n' });
  machine.cwd = repository.checkout;
});

const cli = (...args) => machine.cli(...args, '--company', machine.companyId);
const create = (script, ...flags) =>
  cli('task', 'create', '--agent', 'worker', '--title', 'Mend it', '--description', script, ...flags);
const followUp = async (task) => {
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'More' });
  return until(async () => {
    const now = await machine.get(`/tasks/${task.id}`);
    return now.status === 'done' && now.work.commit !== task.work.commit && now;
  });
};

test('--repo . in a subfolder works on the checkout, and says what it leaves out and what to do next', async () => {
  repository.write({ 'draft.txt': 'mine' });
  machine.cwd = join(repository.checkout, 'src');
  const { code, stdout, stderr } = await create(
    rounds(machine, 'echo fixed > src/app.js'),
    ...['--repo', '.', '--check', 'grep fixed src/app.js', '--wait'],
  );
  expect(code, stderr).toBe(0);
  expect(stderr).toContain('uncommitted changes');
  const { work } = await machine.get('/tasks/1');
  expect(work.repository).toBe(repository.checkout);
  for (const part of [work.repository, work.branch, work.commit.slice(0, 8), 'task checkout 1'])
    expect(stdout).toContain(part);
  expect((await cli('task', 'diff', '1')).stdout).toMatch(/^diff --git.*-broken\n\+fixed\n$/s);
  expect((await cli('task', 'show', '1')).stdout).toMatch(/worker started run.*The check started in run/s);
  expect((await cli('run', 'list')).stdout).toMatch(/checking.*\n.*working/);
});

test("a project's settings reach its tasks and routines, and none lifts one", async () => {
  const project = await machine.json(
    ...['project', 'create', '--name', 'Shop', '--repo', `~/${repository.url.split('/').at(-1)}`],
    ...['--base', 'main', '--setup', 'true', '--check', 'false', '--check-timeout', '2m', '--land', 'MERGE'],
    ...['--reviewer', 'person', '--protect', 'ci/,test.sh', '--protect', 'Makefile'],
  );
  const settings = {
    repository: repository.url,
    setup: 'true',
    checkTimeoutSec: 120,
    protectedPaths: ['ci/', 'test.sh', 'Makefile'],
    land: 'merge',
  };
  expect(project.work).toMatchObject({ ...settings, check: 'false' });
  const inShop = ['--title', 'Tidy', '--project', 'shop', '--check', 'none'];
  for (const { work } of [
    await machine.json('task', 'create', ...inShop),
    await machine.json('routine', 'create', '--agent', 'worker', ...inShop),
  ]) {
    expect(work).toMatchObject(settings);
    expect(work.check).toBeUndefined();
  }
  const { work } = await machine.json('task', 'update', '1', '--protect', 'none', '--land', 'none');
  expect([work.protectedPaths, work.land, work.setup]).toEqual([undefined, undefined, 'true']);
  const back = await machine.json('task', 'update', '1', '--inherit', 'check,protect', '--inherit', 'land');
  expect(back.work).toMatchObject({ ...settings, check: 'false' });
  expect(back.work.own).toEqual({});
  await machine.api('POST', '/tasks', { title: 'Part', parentId: back.id, work: { setup: 'make' } });
  expect((await machine.json('task', 'update', '2', '--inherit', 'setup')).work.setup).toBe('true');
  const both = await machine.request('PATCH', '/tasks/1', { work: { check: 'true', inherit: ['check'] } });
  expect(both.body.error.message).toBe('work.check cannot be both given and inherited.');
  expect((await cli('project', 'update', 'shop', '--repo', 'acme/shop')).stdout).toContain(
    'https://github.com/acme/shop.git',
  );
});

test.each([
  ['https://me:hunter2@example.invalid/shop.git', 'cannot hold a password'],
  ['https://me:hunter2/x@example.invalid/shop.git', 'cannot hold a password'],
  ['me:hunter2@example.invalid:shop.git', 'cannot hold a password'],
  ['acme/shop', 'Give ./acme/shop or https://github.com/acme/shop.git'],
  ['./nowhere', 'there is no folder'],
  ['..', 'is not in a git repository'],
])('--repo %s is refused', async (address, cause) => {
  mkdirSync(join(repository.checkout, 'acme/shop'), { recursive: true });
  const { code, stdout, stderr } = await cli('project', 'create', '--name', 'Shop', '--repo', address);
  expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect(stdout + stderr).not.toContain('hunter2');
});

test("task checkout follows a task's branch, and never loses what is local", async () => {
  const script = rounds(
    machine,
    'echo 1 > one',
    'echo 2 > two; echo theirs > .env; git add -f .env',
    'touch three',
  );
  const first = await machine.run(script, { work: { repository: repository.url } });
  const checkOut = () => cli('task', 'checkout', '1');
  const head = () => repository.local('rev-parse', 'HEAD');

  repository.local('remote', 'rename', 'origin', 'upstream');
  machine.cwd = join(machine.dir, 'unrelated');
  repository.local('init', machine.cwd);
  repository.local('-C', machine.cwd, 'commit', '--allow-empty', '--message=Something else');
  expect((await checkOut()).stderr).toContain(`is not a clone of ${repository.url}`);

  machine.cwd = repository.checkout;
  repository.write({ 'src/app.js': 'my edit\n', '.env': 'mine' });
  expect((await checkOut()).code).toBe(0);
  expect(head()).toBe(first.work.commit);
  expect(repository.local('status', '--short', '--branch')).toBe(
    `## ${first.work.branch}...upstream/${first.work.branch}\n M src/app.js`,
  );

  const second = await followUp(first);
  expect((await checkOut()).stderr).toContain('.env');
  expect(readFileSync(join(repository.checkout, '.env'), 'utf8')).toBe('mine');
  repository.local('clean', '-fX');
  await checkOut();
  expect(head()).toBe(second.work.commit);

  repository.local('commit', '--all', '--message=Mine');
  const mine = head();
  expect((await checkOut()).stdout).toContain('commits of yours');
  await followUp(second);
  expect((await checkOut()).stderr).toContain('git merge');
  expect(head()).toBe(mine);
});

test('a person reads what waits, asks for changes, and approves', async () => {
  const script = rounds(machine, 'echo fixed > src/app.js', 'echo why > notes');
  await create(script, '--repo', repository.url, '--reviewer', 'person', '--land', 'merge');
  const request = (round) =>
    until(async () =>
      (await machine.get('/approvals?status=pending')).find(({ payload }) => payload.round === round),
    );
  const { id, payload } = await request(1);
  const command = `task review 1 --commit ${payload.commit.slice(0, 8)} --approve`;
  expect((await cli('approval', 'show', id)).stdout).toContain(command);
  expect((await cli('task', 'show', '1')).stdout).toContain(command);
  expect((await cli('task', 'review', '1')).stderr).toContain('Give --approve');

  await machine.json('task', 'review', '1', '--request-changes', 'Say why.');
  await request(2);
  expect((await cli(...command.split(' '))).stderr).toContain('has changed since you read it');
  expect((await cli('task', 'review', '1', '--approve', '--wait')).stdout).toMatch(/Merged as +\w{8}/);
  expect(repository.files('main').notes).toBe('why');
});

test('commands wait for trust, and the inbox shows how a check failed', async () => {
  await machine.json('company', 'update', '--max-rounds', '0');
  const check = 'seq 100; exit 1';
  await machine.json('project', 'create', '--name', 'Shop', '--repo', repository.url, '--check', check);
  await machine.json('project', 'distrust', 'shop');
  await create(rounds(machine, 'touch new'), '--project', 'shop');
  await until(async () =>
    (await machine.get('/inbox')).some(({ summary }) => summary.includes('task trust 1')),
  );
  expect((await cli('task', 'trust', '1')).stderr).toMatch(/seq 100.*Add --yes/s);

  await machine.json('task', 'trust', '1', '--yes');
  await machine.settled({ id: 1 });
  expect((await cli('inbox')).stdout).toContain(`error: The check exited with 1: ${check}`);
});

test('doctor finds what the settings of a repository name in vain', async () => {
  const other = newMachine({
    config: {
      repositories: {
        [repository.checkout]: { copy: ['.env'] },
        'acme/api': { copy: ['.env'], secrets: ['NPM_TOKEN'] },
        'acme/web': { from: '~/gone' },
        'acme/docs': { from: repository.checkout, copy: ['src'] },
      },
    },
  });
  const { checks } = JSON.parse((await other.cli('doctor', '--json')).stdout);
  expect(checks.filter(({ name }) => name.startsWith('repository')).map(({ detail }) => detail)).toEqual([
    `${repository.checkout} lacks what is to be copied: .env.`,
    expect.stringMatching(/no "from" folder.*secret set NPM_TOKEN/),
    `There is no folder ${join(other.dir, 'gone')}.`,
    'ready',
  ]);
});
