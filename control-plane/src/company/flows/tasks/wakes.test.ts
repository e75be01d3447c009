import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { comment, keyFor, stateOf } from '../../../../../test/support/company-work.ts';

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
