import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { inboxOf } from '../../../../test/support/company-work.ts';
import { startWorkflow, step } from '../../../../test/support/company-workflows.ts';

async function withEveryStatus(scenario) {
  await withCompany({}, async (company) => {
    const agent = await company.hire();
    const tasks = {};
    for (const status of ['todo', 'blocked', 'done', 'failed', 'cancelled']) {
      const { id: taskId } = await company.assign(agent, {
        priority: status === 'done' ? 'critical' : 'low',
      });
      if (status !== 'todo') await company.call('tasks.update', { taskId, body: { status } });
      tasks[status] = taskId;
    }
    await scenario(company, tasks);
  });
}

test('tasks are listed and counted by several statuses, by open, and by priority', () =>
  withEveryStatus(async (company) => {
    const listed = async (query) => (await company.call('tasks.list', { query })).map(({ status }) => status);
    expect(await listed({ status: 'open' })).toEqual(['blocked', 'todo']);
    expect(await listed({ status: 'failed,open,todo' })).toEqual(['failed', 'blocked', 'todo']);
    expect(await listed({ priority: 'critical' })).toEqual(['done']);
    expect(await company.call('tasks.count', { query: { status: 'open,done', priority: 'low' } })).toEqual({
      todo: 1,
      in_progress: 0,
      blocked: 1,
      done: 0,
      failed: 0,
      cancelled: 0,
    });
    await expect(listed({ status: 'open,shut' })).rejects.toThrow('one or more of open, todo');
  }));

test('a closed task leaves the inbox, and comes back if it fails again', () =>
  withEveryStatus(async (company, { todo, blocked, failed }) => {
    const close = (taskId) => company.call('tasks.close', { taskId });
    expect(await close(failed)).toMatchObject({ status: 'failed', closedAt: expect.any(String) });
    expect(await close(blocked)).toMatchObject({ status: 'cancelled' });
    expect(await inboxOf(company)).toEqual([]);
    await expect(close(todo)).rejects.toThrow('task cancel 1');

    expect(await company.call('tasks.retry', { taskId: failed })).toMatchObject({ closedAt: null });
    await company.call('tasks.update', { taskId: failed, body: { status: 'failed' } });
    expect(await inboxOf(company)).toEqual([['task_failed', failed]]);
  }));

test("closing a failed step takes its workflow's run out of the inbox", () =>
  withCompany({}, async (company) => {
    company.connect();
    await company.hire();
    const { run, tasks } = await startWorkflow(company, { steps: [step('a')] });
    await company.end(await company.runOf(tasks[0]), 'failed');
    expect(await inboxOf(company)).toEqual([['workflow_failed', run.id]]);
    await company.call('tasks.close', { taskId: tasks[0].id });
    expect(await inboxOf(company)).toEqual([]);
  }));

test('a list in any order is paged with no task left out or repeated', () =>
  withEveryStatus(async (company, { todo }) => {
    company.advance(1000);
    await company.call('tasks.update', { taskId: todo, body: { priority: 'high' } });
    async function numbersBy(sort, after) {
      const page = await company.call('tasks.list', { query: { sort, after, limit: 2 } });
      return page.length
        ? [...page.map(({ number }) => number), ...(await numbersBy(sort, page.at(-1).id))]
        : [];
    }
    expect(await numbersBy('oldest')).toEqual([1, 2, 3, 4, 5]);
    expect(await numbersBy('priority')).toEqual([3, 1, 5, 4, 2]);
    expect(await numbersBy('updated')).toEqual([1, 5, 4, 3, 2]);
    expect(await numbersBy('cost')).toEqual([5, 4, 3, 2, 1]);
  }));
