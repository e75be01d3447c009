import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { comment, decide, delegate, inboxOf, stateOf } from '../../../../../test/support/company-work.ts';

const withWorker = (scenario) =>
  withCompany({ settings: { retryBackoffSec: 0 } }, async (company) =>
    scenario(company, await company.hire(), company.connect()),
  );

test('a parent that a comment wakes waits for its subtask again, and uses no attempt', () =>
  withWorker(async (company, agent) => {
    const parent = await company.assign(agent);
    const part = await delegate(company, parent, agent);
    for (let round = 0; round < 4; round++) {
      await company.end(await company.runOf(parent), 'waiting');
      expect(await stateOf(company, parent)).toBe('todo waiting_subtasks');
      await comment(company, parent);
      expect(await stateOf(company, parent)).toBe('in_progress');
    }
    expect((await company.task(parent)).attempts).toBe(0);
    expect(await stateOf(company, part)).toBe('in_progress');
  }));

test('a parent is woken, once, when its last subtask is blocked by one that failed', () =>
  withWorker(async (company, agent) => {
    const parent = await company.assign(agent);
    const first = await delegate(company, parent, agent);
    const second = await delegate(company, parent, agent, { blockedByTaskIds: [first.id] });
    await company.end(await company.runOf(parent), 'waiting');
    await company.end(await company.runOf(first), 'failed');
    expect(await stateOf(company, parent)).toBe('in_progress');

    await company.end(await company.runOf(parent), 'waiting');
    expect(await stateOf(company, parent)).toBe('todo waiting_subtasks');
    expect(await inboxOf(company)).toContainEqual(['task_blocked', second.id]);
    await company.call('tasks.retry', { taskId: first.id });
    for (const part of [first, second]) await company.end(await company.runOf(part), 'completed');
    expect(await stateOf(company, parent)).toBe('in_progress');
  }));

test('a task that was marked blocked names a failed blocker first, since no retry works until that is mended', () =>
  withWorker(async (company, agent) => {
    const [task, blocker] = [await company.assign(agent), await company.assign(agent)];
    await company.call('tasks.update', {
      taskId: task.id,
      body: { status: 'blocked', blockedByTaskIds: [blocker.id] },
    });
    await company.end(await company.runOf(blocker), 'failed');
    expect(await stateOf(company, task)).toBe('blocked blocker_unfinished');
    const item = (await company.call('inbox.list')).find(({ id }) => id === task.id);
    expect(item.summary).toContain('--blocked-by none');

    await company.call('tasks.retry', { taskId: blocker.id });
    expect(await stateOf(company, task)).toBe('blocked blocked');
  }));

test('a run that keeps ending to wait for nothing uses up its attempts', () =>
  withWorker(async (company, agent) => {
    const task = await company.assign(agent);
    for (let attempt = 0; attempt < 3; attempt++) await company.end(await company.runOf(task), 'waiting');
    expect(await stateOf(company, task)).toBe('failed waiting');
  }));

test('a task that was out of money goes on when a subtask returns some, and its request is withdrawn', () =>
  withWorker(async (company, agent) => {
    const parent = await company.assign(agent, { budgetUsd: 1 });
    const part = await delegate(company, parent, agent, { budgetUsd: 0.6 });
    await company.spend(await company.runOf(parent), 400_000);
    await company.end(await company.runOf(parent), 'budget');
    expect(await stateOf(company, parent)).toBe('blocked budget_task');

    await company.spend(await company.runOf(part), 100_000);
    await company.end(await company.runOf(part), 'completed');
    expect(await company.runOf(parent)).toMatchObject({ status: 'running', budgetUsd: 0.5 });
    expect(await inboxOf(company)).toEqual([]);
  }));

test("a task that a team's cap blocks starts when its agent moves to a team with money", () =>
  withWorker(async (company, { id: agentId }) => {
    const team = (name) => company.call('teams.create', { body: { name } });
    const [poor, rich] = [await team('Poor'), await team('Rich')];
    await company.call('budgets.set', { body: { scope: 'team', scopeId: poor.id, usd: 0 } });
    const agent = await company.call('agents.update', { agentId, body: { teamId: poor.id } });
    const task = await company.assign(agent);
    expect(await stateOf(company, task)).toBe('blocked budget_team');
    await company.call('agents.update', { agentId, body: { teamId: rich.id } });
    expect(await stateOf(company, task)).toBe('in_progress');
  }));

test('a task whose blocker was cancelled while it ran is in the inbox once it crashes', () =>
  withWorker(async (company, agent) => {
    const [blocker, task] = [await company.assign(agent), await company.assign(agent)];
    await company.call('tasks.update', { taskId: task.id, body: { blockedByTaskIds: [blocker.id] } });
    await company.call('tasks.cancel', { taskId: blocker.id });
    await company.end(await company.runOf(task), 'crash');
    expect(await stateOf(company, task)).toBe('blocked blocker_unfinished');
    expect(await inboxOf(company)).toEqual([['task_blocked', task.id]]);
  }));

test('a retry of a task with a failed blocker is refused, with a remedy that works', () =>
  withWorker(async (company, agent) => {
    const blocker = await company.assign(agent);
    const task = await company.assign(agent, { blockedByTaskIds: [blocker.id] });
    await company.end(await company.runOf(blocker), 'failed');
    await expect(company.call('tasks.retry', { taskId: task.id })).rejects.toMatchObject({
      code: 'conflict',
      message: expect.stringContaining('task update 2 --blocked-by none'),
    });
    await company.call('tasks.update', { taskId: task.id, body: { blockedByTaskIds: [] } });
    expect(await stateOf(company, task)).toBe('in_progress');
  }));

test('250 tasks that need a missing label hold up no other, and share one inbox item', () =>
  withWorker(async (company, agent) => {
    for (let count = 0; count < 250; count++) await company.assign(agent, { placement: { labels: ['gpu'] } });
    expect(await stateOf(company, await company.assign(agent))).toBe('in_progress');
    expect(await company.call('inbox.list')).toMatchObject([{ kind: 'task_waiting', waitingTasks: 250 }]);
  }));

test('a task with a kept workspace follows a reassignment to an agent on another machine', () =>
  withWorker(async (company, agent) => {
    const task = await company.assign(agent);
    await company.end(await company.runOf(task), 'loop');
    const runnerId = company.connect({ name: 'gpu-box' });
    const other = await company.hire({ name: 'Other', placement: { runnerId } });
    await company.call('tasks.update', { taskId: task.id, body: { assigneeAgentId: other.id } });
    expect(await company.runOf(task)).toMatchObject({ status: 'running', runnerId, agentId: other.id });
  }));

test.each(['failed', 'crash', 'timeout', 'loop', 'completed'])(
  'a comment that a run never saw is in the next brief after it ends as %s',
  (outcome) =>
    withWorker(async (company, agent) => {
      const task = await company.assign(agent);
      const first = await company.runOf(task);
      const { id } = await comment(company, task);
      await company.end(first, outcome);
      const { grant } = company.frames.findLast(({ frame }) => frame.type === 'grant').frame;
      expect(grant.runId).not.toBe(first.id);
      expect(grant).toMatchObject({ taskId: task.id, comments: [{ id }] });
    }),
);

test('a failure stands when the run had seen the comment', () =>
  withWorker(async (company, agent) => {
    const task = await company.assign(agent);
    const { id } = await comment(company, task);
    await company.end(await company.runOf(task), 'failed', { lastSeenCommentId: id });
    expect(await stateOf(company, task)).toBe('failed failed');
  }));

test('a reopened subtask spends only what its parent still has, until a person adds more', () =>
  withWorker(async (company, agent) => {
    const parent = await company.assign(agent, { budgetUsd: 1 });
    const part = await delegate(company, parent, agent, { budgetUsd: 0.75 });
    await company.end(await company.runOf(part), 'completed');
    await company.end(await company.runOf(parent), 'waiting');
    await company.spend(await company.runOf(parent), 900_000);
    await company.end(await company.runOf(parent), 'completed');

    await company.call('tasks.retry', { taskId: part.id });
    expect(await company.runOf(part)).toMatchObject({ status: 'running', budgetUsd: 0.1 });
    await company.spend(await company.runOf(part), 100_000);
    await company.end(await company.runOf(part), 'budget');
    expect(await stateOf(company, part)).toBe('blocked budget_task');
    expect((await company.task(parent)).totalCostUsd).toBe(1);

    const [{ approvalId }] = await company.call('inbox.list');
    await decide(company, approvalId, true);
    expect(await stateOf(company, part)).toBe('in_progress');
  }));

test("an agent's mention is paid from its own task's budget", () =>
  withWorker(async (company, agent) => {
    const task = await company.assign(agent, { budgetUsd: 0.1 });
    const { id: agentId } = await company.hire({ name: 'Other' });
    const mention = { id: crypto.randomUUID(), agentId, title: 'Reply', description: '' };
    await comment(company, task, { mentions: [mention] }, await company.runOf(task));
    const envelopes = (await company.running()).map(({ budgetUsd }) => budgetUsd);
    expect(envelopes).toEqual([0.033333, 0.066667]);
  }));

test.each(['title', 'description', 'output', 'error'])(
  "a colleague's %s does not reach a machine that accepts only its owner's tasks",
  (field) =>
    withCompany({}, async (company) => {
      company.connect({ accepts: { members: [company.owner.memberId] } });
      const task = await company.assign(await company.hire());
      await company.end(await company.runOf(task), 'completed');
      company.owner = { ...company.owner, memberId: crypto.randomUUID(), role: 'operator' };
      await company.call('tasks.update', { taskId: task.id, body: { [field]: 'Theirs', status: 'todo' } });
      expect(await stateOf(company, task)).toBe('todo not_accepted');
    }),
);
