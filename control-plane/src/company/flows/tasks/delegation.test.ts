import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';

async function manager(company, fields) {
  company.connect({ slots: 1 });
  const [boss, report] = [
    await company.hire({ name: 'Boss', ...fields }),
    await company.hire({ name: 'Report' }),
  ];
  const task = await company.assign(boss);
  const run = await company.runOf(task);
  const delegate = (body, from = run) =>
    company.call('tasks.create', { body: { title: 'Part', assigneeAgentId: report.id, ...body } }, from);
  return { boss, report, task, run, delegate };
}

test("a subtask's budget comes out of its parent's envelope, and what it leaves comes back", () =>
  withCompany({}, async (company) => {
    const { task, run, delegate } = await manager(company);
    const part = await delegate({ budgetUsd: 1 });
    expect((await company.runOf(task)).budgetUsd).toBe(0.5);
    await expect(delegate({ budgetUsd: 0.5 })).rejects.toMatchObject({ code: 'budget_exceeded' });

    await company.end(run, 'waiting');
    expect((await company.task(task)).statusReason.code).toBe('waiting_subtasks');
    const partRun = await company.runOf(part);
    await company.spend(partRun, 300_000);
    await company.end(partRun, 'completed');
    expect(await company.runOf(task)).toMatchObject({ fencingToken: 2, budgetUsd: 1.2 });
    expect(await company.task(task)).toMatchObject({ costUsd: 0, totalCostUsd: 0.3 });
  }));

test('another team pays only under an agreement', () =>
  withCompany({}, async (company) => {
    const team = (name) => company.call('teams.create', { body: { name } });
    const [sales, engineering] = [await team('Sales'), await team('Engineering')];
    const { task, run, delegate } = await manager(company, { teamId: sales.id });
    for (const { id } of [engineering, sales]) {
      await expect(delegate({ costOwnerTeamId: id })).rejects.toMatchObject({
        code: 'cost_owner_unauthorized',
      });
    }
    await company.call('teams.update', { teamId: engineering.id, body: { paysForTeamIds: [sales.id] } });
    await expect(delegate({ costOwnerTeamId: engineering.id, budgetUsd: 100 })).rejects.toThrow(
      'no more than',
    );
    const parts = [await delegate({ costOwnerTeamId: engineering.id }), await delegate({ budgetUsd: 0.1 })];
    expect((await company.runOf(task)).budgetUsd).toBe(1.4);

    await company.end(run, 'waiting');
    for (const [index, part] of parts.entries()) {
      await company.spend(await company.runOf(part), 50_000 - index * 10_000);
      await company.end(await company.runOf(part), 'completed');
    }
    const { rows } = await company.call('costs.report', { query: { by: 'team' } });
    expect(rows).toMatchObject([
      { key: engineering.id, spentUsd: 0.05 },
      { key: sales.id, spentUsd: 0.04 },
    ]);
  }));

test('depth and fan-out are limited, and cancelling the top cancels all below', () =>
  withCompany({}, async (company) => {
    const { task, run, delegate } = await manager(company);
    let current = run;
    for (let depth = 0; depth < 5; depth++) {
      const part = await delegate({}, current);
      await company.end(current, 'waiting');
      current = await company.runOf(part);
    }
    await expect(delegate({}, current)).rejects.toThrow('nest 5 deep');
    const sibling = () => company.call('tasks.create', { body: { title: 'More', parentId: task.id } });
    for (let count = 1; count < 20; count++) await sibling();
    await expect(sibling()).rejects.toThrow('20 subtasks');

    await company.call('tasks.cancel', { taskId: task.id });
    expect(new Set((await company.call('tasks.list')).map(({ status }) => status))).toEqual(
      new Set(['cancelled']),
    );
  }));

test('a task starts after its blockers, is blocked if one fails, and cannot wait for itself', () =>
  withCompany({}, async (company) => {
    const { report, task, run, delegate } = await manager(company);
    const after = await company.assign(report, { blockedByTaskIds: [task.id] });
    expect(after.statusReason).toEqual({ code: 'waiting_blockers', message: 'It starts after task 1.' });
    await expect(
      company.call('tasks.update', { taskId: task.id, body: { blockedByTaskIds: [after.id] } }),
    ).rejects.toThrow('wait for the other');
    await expect(delegate({ blockedByTaskIds: [task.id] })).rejects.toThrow('wait for the other');

    await company.end(run, 'failed');
    expect((await company.task(after)).status).toBe('blocked');
    await company.call('tasks.retry', { taskId: task.id });
    await company.end(await company.runOf(task), 'completed');
    expect((await company.task(after)).status).toBe('in_progress');
  }));

test("a person's comment that a run never saw starts the task again", () =>
  withCompany({}, async (company) => {
    const { task, run } = await manager(company);
    const comment = () => company.call('comments.create', { taskId: task.id, body: { body: 'Also this' } });
    await comment();
    await company.end(run, 'completed');
    const second = await company.runOf(task);
    expect(second.fencingToken).toBe(2);
    await company.end(second, 'completed', { lastSeenCommentId: (await comment()).id });
    expect((await company.task(task)).status).toBe('done');
  }));
