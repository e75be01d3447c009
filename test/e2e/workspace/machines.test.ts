import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { connectedMachine, joinedMachine, newPlane } from '../../support/fixtures.ts';
import { scriptAdapter, until } from '../../support/machine.ts';
import { historyOf, rounds, TestRepository } from '../../support/repositories.ts';
import { startWiretap } from '../../support/wiretap.ts';
import { apply, reached, start, step } from '../../support/workflows.ts';

async function tappedMachine() {
  const plane = await newPlane();
  const tap = await startWiretap(plane.url);
  const machine = await connectedMachine(tap.url);
  await machine.createCompany({ settings: { leaseTtlSec: 3 } });
  return { plane, tap, machine, repository: new TestRepository(machine) };
}

test('a second machine goes on from the checkpoint of one that was killed, and the control plane reads none of it', async () => {
  const { plane, tap, machine, repository } = await tappedMachine();
  const reported = machine.mailbox();
  const script = `if (task.checkpoint) { sh('echo second-half > second'); return sh('git log --format=%s -1; git status --short'); }
    sh('echo committed-half > committed; git add .; git commit -qm "By the first"; echo loose-half > loose');
    await call('report_progress', { summary: 'Half way' }); await api('GET', '/tasks/' + task.id); ${reported.post('1')} await forever();`;
  const task = await machine.assign(script, { title: 'Secretive', work: { repository: repository.url } });
  await reported.read();
  const other = await joinedMachine(machine);
  expect(await other.get(`/tasks/${task.id}/diff`)).toContain('+loose-half');
  await machine.stop('SIGKILL');

  const done = await other.settled(task);
  expect(done.output).toBe('By the first\n?? loose\n?? second\n');
  expect(repository.files(done.work.branch)).toEqual({
    'app.js': 'broken',
    committed: 'committed-half',
    loose: 'loose-half',
    second: 'second-half',
  });
  await until(() => !repository.refs('refs/company-agents').length);

  const words = ['loose-half', 'secretive', repository.url, done.work.commit];
  const traffic = `${tap.sent.join('\n')}${JSON.stringify(tap.frames)}`;
  expect(words.filter((word) => traffic.includes(word))).toEqual([]);
  expect(() =>
    execFileSync('grep', ['-rlF', ...words.flatMap((word) => ['-e', word]), plane.home]),
  ).toThrow();
});

test('a machine that cannot do a task passes it on, and a command runs only where it was written or approved', async () => {
  const { machine, repository } = await tappedMachine();
  const other = await joinedMachine(machine, { config: { labels: ['other'] } });
  const work = { repository: repository.url, setup: 'true' };
  const pinned = await machine.run('return 1', { work, placement: { labels: ['other'] } });
  expect(pinned).toMatchObject({ status: 'blocked', attempts: 0, statusReason: { code: 'untrusted_work' } });

  // The other machine has more free slots, so it is asked first.
  machine.writeConfig({ maxRuns: 1, adapters: { script: scriptAdapter() } });
  await until(() => machine.output.includes('config.json again'));
  const passed = await machine.run('return 1', { work });
  expect([passed.attempts, await historyOf(machine, passed)]).toEqual([
    0,
    ['working: released', 'working: completed'],
  ]);

  const { digest, commands } = await other.get(`/work-trust/task/${pinned.id}`);
  expect(commands).toEqual(['true']);
  await other.api('PUT', `/work-trust/task/${pinned.id}`, { digest });
  await machine.settled(pinned, ['done']);
});

test('a machine that sleeps through two parallel steps, and wakes after the run has moved, spoils nothing', async () => {
  const { machine, repository } = await tappedMachine();
  await machine.hire();
  const [left, right, moved, joining] = [
    machine.mailbox(),
    machine.mailbox(),
    machine.mailbox(),
    machine.mailbox(),
  ];
  const side = (name, begun) =>
    step(name, `sh('echo ${name} > ${name}'); ${begun.post('1')} ${moved.wait} return 1`, { needs: [] });
  const steps = [
    side('left', left),
    side('right', right),
    step('join', `${joining.wait} return sh('cat left right')`, { needs: ['left', 'right'] }),
  ];
  await apply(machine, { repository: repository.url, steps });
  const run = await start(machine);
  await Promise.all([left.read(), right.read()]);
  const other = await joinedMachine(machine);
  machine.process.kill('SIGSTOP');
  await until(async () => (await other.get(`/workflow-runs/${run.id}`)).runnerId === other.deviceId);
  moved.open();
  machine.process.kill('SIGCONT');
  joining.open();
  expect((await reached(other, run)).steps[2].output).toBe('left\nright\n');
});

test('a control plane that forges or replays an approval, or drops the check or the reviewer, gets nothing landed', async () => {
  const { tap, machine, repository } = await tappedMachine();
  await machine.api('PATCH', '', { settings: { maxRounds: 1, leaseTtlSec: 30 } });
  const { id: assigneeAgentId } = await machine.hire();
  const start = repository.git('rev-parse', 'main');
  const assign = (work, ...commands) =>
    machine.assign(rounds(machine, ...commands), {
      assigneeAgentId,
      work: { repository: repository.url, land: 'merge', ...work },
    });
  const tamper = (stage, change) => {
    tap.rewriteFrame = (frame) =>
      frame.grant?.stage === stage ? { ...frame, grant: { ...frame.grant, ...change(frame.grant) } } : frame;
  };
  async function approve(task) {
    await until(
      async () =>
        (await machine.request('POST', `/tasks/${task.id}/review`, { verdict: 'approve' })).status === 200,
    );
    return machine.settled(task);
  }

  tamper('checking', () => ({ stage: 'landing' }));
  expect((await machine.settled(await assign({ check: 'false' }, 'echo a >> a'))).statusReason.code).toBe(
    'rework_limit',
  );
  expect(
    (await machine.settled(await assign({ check: 'true', reviewer: 'person' }, 'echo a > a'))).error,
  ).toContain('no person has given a sealed approval');
  tamper('checking', () => ({ stage: 'landing', work: null }));
  expect((await machine.settled(await assign({ check: 'false' }, 'echo a > a'))).status).toBe('failed');

  // A true approval of the first commit is kept from the machine, and shown for the second.
  let first = {};
  tamper('landing', (grant) => {
    first = grant;
    return { reviewApproval: { ...grant.reviewApproval, decision: grant.title } };
  });
  const task = await assign({ reviewer: 'person' }, 'echo a > a', 'echo b > b');
  expect((await approve(task)).status).toBe('failed');
  tamper('landing', () => ({ reviewApproval: first.reviewApproval }));
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'More' });
  expect((await approve(task)).error).toContain('no person has given a sealed approval');
  const { reviewApproval, workState } = first;
  tamper('checking', () => ({ stage: 'landing', reviewApproval, workState }));
  await machine.api('POST', `/tasks/${task.id}/retry`, {});
  await until(async () => (await machine.get(`/tasks/${task.id}`)).stage === 'in_review');
  expect(repository.git('rev-parse', 'main')).toBe(start);
});
