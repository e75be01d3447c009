import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';

const machine = sharedMachine();
beforeEach(() => machine.createCompany());

const outcomesOf = async (task) => (await machine.runsOf(task)).map(({ outcome }) => outcome);
const comment = (task) => machine.api('POST', `/tasks/${task.id}/comments`, { body: 'How is it going?' });

/** Waits until a task has had this many runs, and gives the reason why it has no other. */
async function restsAfter(task, runs) {
  await until(async () => (await outcomesOf(task)).filter(Boolean).length >= runs);
  return (await machine.get(`/tasks/${task.id}`)).statusReason?.code;
}

test('a parent that reads a comment and exits goes on waiting for its subtask', async () => {
  const gate = machine.mailbox();
  const part = { agent: 'worker', title: 'Part', description: `${gate.wait} return 'the part'` };
  const task = await machine.assign(`
    if (task.subtasks[0]?.status === 'done') return task.subtasks[0].output;
    if (!task.subtasks.length) await call('delegate_subtask', ${JSON.stringify(part)});
    process.exit(0)`);
  expect(await restsAfter(task, 1)).toBe('waiting_subtasks');
  await comment(task);
  expect(await restsAfter(task, 2)).toBe('waiting_subtasks');
  gate.open();
  expect(await machine.settled(task)).toMatchObject({ status: 'done', output: 'the part', attempts: 0 });
  expect(await outcomesOf(task)).toEqual(['waiting', 'waiting', 'completed']);
});

test('an agent that reads a comment and exits goes on waiting for its approval', async () => {
  const task = await machine.assign(`
    if (task.requests[0]?.decision) return task.requests[0].decision.note;
    if (!task.requests.length) await call('request_approval', { reason: 'May I?', wait: false });
    process.exit(0)`);
  expect(await restsAfter(task, 1)).toBe('waiting_person');
  await comment(task);
  expect(await restsAfter(task, 2)).toBe('waiting_person');
  const [{ approvalId }] = await machine.get('/inbox');
  await machine.api('POST', `/approvals/${approvalId}/approve`, { decisionNote: 'Go ahead' });
  expect(await machine.settled(task)).toMatchObject({ status: 'done', output: 'Go ahead', attempts: 0 });
});

test('an agent that delegates the same subtaskId and exits, on every run, fails after its attempts', async () => {
  const seen = machine.mailbox();
  const task = await machine.run(`
    const { value } = await call('delegate_subtask', { agent: 'worker', title: 'Part', description: 'return 7', subtaskId: 'same' });
    ${seen.post('value')} process.exit(0)`);
  expect(task).toMatchObject({ status: 'failed', subtaskCount: 1 });
  expect(await outcomesOf(task)).toEqual(['waiting', 'crash', 'crash', 'crash']);
  expect(await seen.read()).toMatchObject({ status: 'done', output: 7 });
});
