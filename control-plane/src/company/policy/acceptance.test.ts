import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { decide, keyFor, stateOf } from '../../../../test/support/company-work.ts';

/** The owner's task runs on a machine that accepts only the owner, and `writer` then acts. */
const withRunningTask = (writer, scenario) =>
  withCompany({ settings: { retryBackoffSec: 0 } }, async (company) => {
    company.connect({ accepts: { members: [company.owner.memberId] } });
    const agent = await company.hire();
    const task = await company.assign(agent);
    if (writer === 'a colleague') company.owner = { ...company.owner, memberId: crypto.randomUUID() };
    return scenario(company, { agent, task, run: await company.runOf(task) });
  });

test.each([
  ['the owner', 'in_progress'],
  ['a colleague', 'todo not_accepted'],
])('after an edit through an agent key that %s made, the task is %s', (writer, state) =>
  withRunningTask(writer, async (company, { agent, task, run }) => {
    const key = await keyFor(company, agent);
    await company.call('tasks.update', { taskId: task.id, body: { description: 'New' } }, key);
    await company.end(run, 'crash');
    expect(await stateOf(company, task)).toBe(state);
  }),
);

async function answerQuestion(company, run) {
  const body = { type: 'question', payload: { question: 'Which?' } };
  const { id: approvalId } = await company.call('approvals.create', { body }, run);
  await decide(company, approvalId, true);
  const { decision } = await company.call('approvals.get', { approvalId }, run);
  await company.end(run, 'waiting');
  return decision;
}

test("the owner's answer reaches the run, and the task goes on", () =>
  withRunningTask('the owner', async (company, { task, run }) => {
    expect(await answerQuestion(company, run)).toMatchObject({ approved: true });
    expect(await stateOf(company, task)).toBe('in_progress');
  }));

test("a colleague's answer is kept from the machine until its owner retries the task", () =>
  withRunningTask('a colleague', async (company, { task, run }) => {
    expect(await answerQuestion(company, run)).toBeNull();
    const [{ summary }] = await company.call('inbox.list');
    expect(summary).toMatch(/does not accept text written by member .* task retry 1\./);
    company.owner.memberId = task.createdBy.id;
    await company.call('tasks.retry', { taskId: task.id });
    expect(await stateOf(company, task)).toBe('in_progress');
  }));
