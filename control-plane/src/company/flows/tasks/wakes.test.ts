import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { comment, delegate, keyFor, stateOf } from '../../../../../test/support/company-work.ts';
import { readRun, startWorkflow, step } from '../../../../../test/support/company-workflows.ts';

const withWorker = (scenario, offer = {}) =>
  withCompany({}, async (company) => scenario(company, await company.hire(), company.connect(offer)));

test.each(['done', 'failed'])(
  'an agent that sets %s with a comment unread is run again to read it',
  (status) =>
    withWorker(async (company, agent) => {
      const task = await company.assign(agent);
      const run = await company.runOf(task);
      const { id } = await comment(company, task);
      await company.call('tasks.update', { taskId: task.id, body: { status } }, run);
      await company.end(run, 'kill');
      expect(await stateOf(company, task)).toBe('in_progress');
      expect(company.frames.findLast(({ frame }) => frame.grant).frame.grant.comments).toMatchObject([
        { id },
      ]);
    }),
);

test('an agent that works through a key can finish a task once it has listed the comments', () =>
  withWorker(
    async (company, agent) => {
      const [{ id: taskId }, key] = [await company.assign(agent), await keyFor(company, agent)];
      const finish = () => company.call('tasks.update', { taskId, body: { status: 'done' } }, key);
      await comment(company, { id: taskId });
      await company.call('comments.list', { taskId });
      expect((await finish()).status).toBe('todo');
      await company.call('comments.list', { taskId }, key);
      expect((await finish()).status).toBe('done');
    },
    { slots: 0 },
  ));

test('a comment reopens the subtask of a step, but not the step', () =>
  withWorker(async (company, agent) => {
    const { tasks } = await startWorkflow(company, { steps: [step('a'), step('b')] });
    const part = await delegate(company, tasks[0], agent);
    for (const task of [part, tasks[0]]) await company.end(await company.runOf(task), 'completed');
    for (const task of [part, tasks[0]]) await comment(company, task);
    expect(await stateOf(company, part)).toBe('in_progress');
    expect(await stateOf(company, tasks[0])).toBe('done');
  }));

test("a comment reopens a routine's task", () =>
  withWorker(async (company, agent) => {
    const body = { title: 'Daily', slug: 'daily', assigneeAgentId: agent.id };
    const { id: routineId } = await company.call('routines.create', { body });
    const { steps } = await readRun(company, await company.call('routines.run', { routineId }));
    const task = { id: steps[0].taskId };
    await company.end(await company.runOf(task), 'completed');
    await comment(company, task);
    expect(await stateOf(company, task)).toBe('in_progress');
  }));

test("an agent's mention on a cancelled thread is refused with the cause, and a plain reply is not", () =>
  withWorker(async (company, agent) => {
    const [thread, other] = [await company.assign(agent), await company.hire({ name: 'Other' })];
    const mentionOf = ({ id }) => ({ id: crypto.randomUUID(), agentId: id, title: 'Reply', description: '' });
    await company.call('tasks.cancel', { taskId: thread.id });
    const asked = mentionOf(other);
    await comment(company, thread, { mentions: [asked] });
    const run = await company.runOf(asked);
    await expect(comment(company, thread, { mentions: [mentionOf(agent)] }, run)).rejects.toThrow(
      'No agent can be woken over task 1. It is cancelled.',
    );
    await comment(company, thread, {}, run);
    expect(await company.call('comments.list', { taskId: thread.id })).toHaveLength(2);
  }));

test('a comment that reopens a task counts as unread until a run is given it', () =>
  withWorker(
    async (company, agent) => {
      const [task, key] = [await company.assign(agent), await keyFor(company, agent)];
      const finish = () => company.call('tasks.update', { taskId: task.id, body: { status: 'done' } }, key);
      await finish();
      await comment(company, task);
      expect((await finish()).status).toBe('todo');
    },
    { slots: 0 },
  ));
