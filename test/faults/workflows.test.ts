import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectedMachine, joinedMachine, newPlane } from '../support/fixtures.ts';
import { until } from '../support/machine.ts';
import { apply, git, newRepository, reached, start, step } from '../support/workflows.ts';

const STEPS = ['first', 'second'];

test.each(['control plane', 'runner'])(
  'killing the %s before, in and after each step repeats no finished step and loses none',
  { timeout: 300_000 },
  async (victim) => {
    const plane = await newPlane();
    const machine = await connectedMachine(plane.url);
    await machine.createCompany();
    await machine.hire();
    const repository = newRepository(machine);
    const finished = machine.mailbox().path;
    const [inStep, mayFinish] = [STEPS.map(() => machine.mailbox()), STEPS.map(() => machine.mailbox())];
    // The repository holds a push for as long as `hold` exists: the agent has finished, and nobody has been told.
    const [hold, pushing] = ['hold', 'pushing'].map((name) => join(repository, name));
    const hook = '#!/bin/sh\ntouch pushing\nwhile [ -e hold ]; do sleep 0.05; done\n';
    writeFileSync(join(repository, 'hooks/pre-receive'), hook, { mode: 0o755 });

    const work = STEPS.map((id, n) =>
      step(
        id,
        `${inStep[n].post('1')} ${mayFinish[n].wait} sh('echo ${id} | tee -a app.js >> ${finished}'); return '${id}'`,
      ),
    );
    await apply(machine, { repository, steps: [{ id: 'before', gate: 'Go on?' }, ...work] });
    const crash = async () => {
      await (victim === 'runner' ? machine : plane).stop('SIGKILL');
      await (victim === 'runner'
        ? machine.up()
        : until(() => plane.serve(new URL(plane.url).port).catch(() => false)));
    };

    const run = await start(machine);
    const [{ approvalId }] = (await reached(machine, run, ['waiting'])).steps;
    await crash();
    await machine.api('POST', `/approvals/${approvalId}/approve`);
    for (const n of STEPS.keys()) {
      await until(
        async () =>
          (await machine.request('GET', `/workflow-runs/${run.id}`)).body.steps?.[n].status === 'done',
      );
      await crash();
      await inStep[n].read();
      await crash();
      rmSync(pushing, { force: true });
      writeFileSync(hold, '');
      mayFinish[n].open();
      await until(() => existsSync(pushing));
      await crash();
      rmSync(hold);
    }

    const done = await reached(machine, run);
    expect([done.status, done.steps.map(({ output }) => output)]).toEqual([
      'done',
      [null, 'first', 'second'],
    ]);
    expect(readFileSync(finished, 'utf8')).toBe('first\nsecond\n');
    expect(git(repository, 'show', `${done.steps[2].checkpoint.branch}:app.js`)).toBe(
      'broken\nfirst\nsecond',
    );
    expect(await machine.get('/approvals')).toHaveLength(1);
  },
);

test('another machine takes a run over through its branch', async () => {
  const machine = await connectedMachine((await newPlane()).url);
  await machine.createCompany();
  await machine.hire();
  const repository = newRepository(machine);
  const append = (id) => step(id, `sh('echo ${id} >> app.js'); return 1`);
  await apply(machine, {
    repository,
    steps: [append('here'), { id: 'pause', gate: 'Go on?' }, append('there')],
  });
  const run = await reached(machine, await start(machine), ['waiting']);
  const other = await joinedMachine(machine);
  await machine.stop('SIGKILL');

  await other.api('POST', `/approvals/${run.steps[1].approvalId}/approve`);
  const done = await reached(other, run);
  expect([done.status, done.runnerId]).toEqual(['done', other.deviceId]);
  expect(git(repository, 'show', `${done.steps[2].checkpoint.branch}:app.js`)).toBe('broken\nhere\nthere');
});
