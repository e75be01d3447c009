import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { scriptAdapter } from '../../support/machine.ts';

const SECRET = 'sk-a-secret-value';
const adapters = { keyed: scriptAdapter({ env: { API_KEY: '${API_KEY}' } }) };
const machine = sharedMachine({ config: { adapters }, env: { API_KEY: SECRET } });

beforeEach(() => machine.createCompany());

async function runAs(fields, script) {
  return machine.run(script, { assigneeAgentId: (await machine.hire(fields)).id });
}

test('REST is no way around a denied tool, with a lease token or a key', async () => {
  const policy = { denyTools: ['post_comment', 'delegate_subtask', 'update_task'] };
  const task = await runAs(
    { policy },
    `
    const refused = [
      await api('POST', '/tasks/' + task.id + '/comments', { body: 'Hello' }),
      await api('POST', '/tasks', { title: 'More' }),
      await api('PATCH', '/tasks/' + task.id, { title: 'Other' }),
    ];
    await api('PATCH', '/tasks/' + task.id, { status: 'done', output: refused.map(({ status }) => status) })`,
  );
  expect(task).toMatchObject({ status: 'done', output: [403, 403, 403] });

  const { token } = await machine.api('POST', `/agents/${task.assigneeAgentId}/keys`, { name: 'outside' });
  const answer = await machine.request('POST', `/tasks/${task.id}/comments`, { body: 'Hello' }, token);
  expect(answer.body.error.message).toMatch(/does not allow post_comment/);
});

test('a known secret reaches no colleague, by tool or by REST', async () => {
  const task = await runAs(
    { adapterType: 'keyed' },
    `
    await call('post_comment', { text: '@nobody ' + process.env.API_KEY });
    await api('POST', '/tasks/' + task.id + '/comments', { body: process.env.API_KEY });
    return 1`,
  );
  expect(await machine.get(`/tasks/${task.id}/comments`)).toMatchObject([
    { body: '@nobody [redacted]' },
    { body: '[redacted]' },
  ]);
});

test('a direct hire gets no more than its manager has, and shows nothing of a colleague', async () => {
  const colleague = await machine.hire({ name: 'Colleague', instructions: 'Private.' });
  const { output } = await runAs(
    { permissions: { canHireDirect: true } },
    `
    const hire = async (fields) => (await api('POST', '/agents', { name: 'New', adapterType: 'script', ...fields })).body;
    return [await hire({ role: 'CEO' }), await hire({ adapterType: 'keyed' }), await hire({ id: '${colleague.id}' })]`,
  );
  const denied = { error: { code: 'permission_denied' } };
  expect(output).toMatchObject([denied, denied, { id: colleague.id, instructions: '' }]);
});

test('a mention of the board is in the inbox until a person comments', async () => {
  const task = await machine.run(
    `await call('post_comment', { text: 'A doubt', mentions: ['@board-operator'] }); return 1`,
  );
  expect(await machine.get('/inbox')).toMatchObject([{ kind: 'mention', taskId: task.id }]);
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Seen', reopen: false });
  expect(await machine.get('/inbox')).toEqual([]);
});

test('a hire can be given a daily cap, and a relative command gets a warning', async () => {
  const config = JSON.stringify({ command: 'python3', args: ['./agent.py'] });
  const flags = ['--name', 'A', '--adapter', 'process', '--adapter-config', config, '--daily-budget', '5'];
  const { stderr } = await machine.cli('agent', 'hire', ...flags, '--company', machine.companyId);
  expect(stderr).toContain("./agent.py is looked for in the run's workspace");
  expect(await machine.get('/budgets')).toContainEqual(
    expect.objectContaining({ scope: 'agent', window: 'day' }),
  );
});
