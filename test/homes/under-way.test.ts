import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newMachine, SETUP_TOKEN } from '../support/fixtures.ts';
import { reached } from '../support/workflows.ts';
import { PASSPHRASE, signal, UNDER_WAY, unpack } from './archives.ts';

const env = { CA_PASSPHRASE: PASSPHRASE, CA_SETUP_TOKEN: SETUP_TOKEN };
const factsOf = ({ home }) => JSON.parse(readFileSync(join(home, 'facts.json'), 'utf8'));

/** The task that was running starts again, and the two that wait for a person go on once they are answered. */
async function expectWorkToFinish(machine, { companyId, running, asking, gated, unsent }, afterApproval) {
  machine.companyId = companyId;
  signal(machine, 'go');
  // Its cost of 0.1 from before the upgrade is still on the books.
  const ran = { status: 'done', output: 'Ran to the end', costUsd: 0.4, attempts: 0 };
  expect(await machine.settled({ id: running })).toMatchObject(ran);
  expect(await machine.settled({ id: unsent })).toMatchObject({ output: 'From the outbox', costUsd: 0.5 });

  expect(await machine.runsOf({ id: asking })).toMatchObject([{ outcome: 'waiting' }]);
  expect(await machine.get(`/workflow-runs/${gated}`)).toMatchObject({ status: 'waiting' });
  const pending = await machine.get('/approvals?status=pending');
  expect(JSON.stringify(pending.map(({ payload }) => payload))).toMatch(/May I\?.*Go on\?|Go on\?.*May I\?/);
  for (const { id } of pending) await machine.api('POST', `/approvals/${id}/approve`);
  await afterApproval?.();
  expect(await machine.settled({ id: asking }, ['done'])).toMatchObject({ output: 'Approved' });
  expect((await reached(machine, { id: gated })).status).toBe('done');

  expect(await machine.get('/costs')).toMatchObject({ totalUsd: 0.93 });
  expect(await machine.get('/inbox')).toEqual([]);
  expect(await machine.api('POST', '/audit/verify')).toMatchObject({ ok: true });
  expect(machine.output).not.toMatch(/\brefused|older than/i);
}

describe.each(readdirSync(UNDER_WAY))('work that %s left under way', (release) => {
  function opened(name) {
    const machine = newMachine({ env });
    unpack(machine, join(UNDER_WAY, release, `${name}.tar.gz`));
    return machine;
  }

  test('is finished in its home', async () => {
    const machine = await opened('alone').up();
    const facts = factsOf(machine);
    await expectWorkToFinish(machine, facts);
    expect(await machine.runsOf({ id: facts.unsent })).toHaveLength(1);
  });

  test('is finished on its served control plane', async () => {
    const [plane, machine] = [opened('plane'), opened('member')];
    // Only the port differs from when it was recorded.
    const path = join(machine.instance, 'connection.json');
    const url = await plane.serve();
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), url }));
    const facts = factsOf(machine);
    await expectWorkToFinish(await machine.up(), facts);
    expect(await machine.runsOf({ id: facts.unsent })).toHaveLength(1);
  });

  test('is finished from its backup, on a new machine', async () => {
    const [lost, machine] = [opened('alone'), newMachine({ env })];
    copyFileSync(join(lost.instance, 'config.json'), join(machine.instance, 'config.json'));
    await machine.up();
    await machine.json('restore', join(lost.home, 'company.backup'));
    const facts = factsOf(lost);
    machine.companyId = facts.companyId;
    // The outbox and the workspaces were lost with the machine.
    signal(machine, 'end');
    await expectWorkToFinish(machine, facts, () => machine.json('task', 'retry', facts.asking, '--fresh'));
  });
});
