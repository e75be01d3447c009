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

const WRITERS = [
  ['the owner', 'in_progress'],
  ['a colleague', 'todo not_accepted'],
];

test.each(WRITERS)('after an edit through an agent key that %s made, the task is %s', (writer, state) =>
  withRunningTask(writer, async (company, { agent, task, run }) => {
    const key = await keyFor(company, agent);
    await company.call('tasks.update', { taskId: task.id, body: { description: 'New' } }, key);
    await company.end(run, 'crash');
    expect(await stateOf(company, task)).toBe(state);
  }),
);

test.each(WRITERS)('after %s answers its question, the task is %s', (writer, state) =>
  withRunningTask(writer, async (company, { task, run }) => {
    const body = { type: 'question', payload: { question: 'Which?' } };
    const { id: approvalId } = await company.call('approvals.create', { body }, run);
    await decide(company, approvalId, true);
    const { decision } = await company.call('approvals.get', { approvalId }, run);
    expect(decision).toEqual(writer === 'the owner' ? { approved: true, note: '' } : null);
    await company.end(run, 'waiting');
    expect(await stateOf(company, task)).toBe(state);
  }),
);
