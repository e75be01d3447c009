import { expect, test } from 'vitest';
import { claimsOf, readAllWork } from '../../../../test/support/archiving.ts';
import { withCompany } from '../../../../test/support/company.ts';
import { comment, delegate } from '../../../../test/support/company-work.ts';
import { archiveHandlers } from './archives.ts';

const withWorker = (scenario) =>
  withCompany({ budgetUsd: 100 }, async (company) => {
    const runnerId = company.connect({ slots: 10 });
    const agent = await company.hire();
    const finish = async (task) => company.end(await company.runOf(task), 'completed');
    const done = async (fields) => {
      const task = await company.assign(agent, fields);
      await finish(task);
      return task;
    };
    /** Reads all that is over, and returns the way to remove it. */
    const read = async () => {
      // The newest task always stays.
      await company.call('tasks.create', { body: { title: 'Newest' } });
      company.advance(1000);
      const before = new Date(company.now).toISOString();
      const page = (query) => company.command((ctx) => archiveHandlers['archives.readWork'](ctx, { query }));
      const body = {
        id: crypto.randomUUID(),
        file: 'old.archive',
        before,
        pieces: claimsOf(readAllWork(page, before)),
      };
      return () => company.call('archives.remove', { body });
    };
    const archive = async () => (await read())();
    return scenario({ company, agent, runnerId, finish, done, read, archive });
  });

test('a task leaves with its subtasks or not at all, and every total stays', () =>
  withWorker(async ({ company, agent, finish, archive }) => {
    const parent = await company.assign(agent);
    const part = await delegate(company, parent, agent);
    await company.spend(await company.runOf(part), 250_000);
    await finish(part);
    expect(await archive()).toMatchObject({ tasks: 0 });
    await finish(parent);
    const totals = async () =>
      [await company.call('costs.report'), ...(await company.call('budgets.list'))].map(
        ({ forecastUsd: _, ...rest }) => rest,
      );
    const before = await totals();
    expect(await archive()).toMatchObject({ tasks: 2 });
    expect(await totals()).toEqual(before);
    expect([await company.call('costs.list'), await company.call('runs.list')]).toEqual([[], []]);
    expect((await company.assign(agent)).number).toBe(5);
    await expect(company.task({ id: '1' })).rejects.toThrow('It was archived');
    await expect(company.task({ id: '9' })).rejects.toThrow(/in this company\.$/);
  }));

test('work that changes after it was read is kept', () =>
  withWorker(async ({ company, done, read }) => {
    const [changed, edited] = [await done(), await done(), await done()];
    const remove = await read();
    await comment(company, changed, {});
    company.sql.exec('update tasks set attempts = 2 where id = ?', edited.id);
    expect(await remove()).toMatchObject({ tasks: 1, keptPieces: 2 });
  }));

test('a blocker stays while a task waits on it', () =>
  withWorker(async ({ company, agent, done, finish, archive }) => {
    const blocked = await company.assign(agent, { blockedByTaskIds: [(await done()).id] });
    expect(await archive()).toMatchObject({ tasks: 0 });
    await finish(blocked);
    expect(await archive()).toMatchObject({ tasks: 2, keptPieces: 0 });
  }));

test.each([
  ['after its lease lapsed', 60_000],
  ['before that', 0],
])('a task that was cancelled %s stays until its lost machine has brought its costs', (_, lostForMs) =>
  withWorker(async ({ company, agent, runnerId, archive }) => {
    const task = await company.assign(agent);
    company.disconnect(runnerId);
    company.advance(lostForMs);
    await company.call('tasks.cancel', { taskId: task.id });
    company.advance(60_000);
    expect(await archive()).toMatchObject({ tasks: 0 });
    company.connect({ id: runnerId });
    expect(await archive()).toMatchObject({ tasks: 1 });
  }),
);

test('work of any number and size is read in pages, and costs of no task are archived too', () =>
  withWorker(async ({ company, agent, done, archive }) => {
    const large = await company.assign(agent);
    for (let count = 0; count < 12; count++)
      await comment(company, large, { body: 'x'.repeat(99_000) }, await company.runOf(large));
    await company.end(await company.runOf(large), 'completed');
    for (let count = 0; count < 198; count++) await done();
    await company.call('costs.record', { body: { agentId: agent.id, costUsd: 1 } });
    expect(await archive()).toMatchObject({ tasks: 199, keptPieces: 0 });
    expect(await company.call('costs.list')).toEqual([]);
  }));
