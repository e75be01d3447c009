import { expect, test } from 'vitest';
import { connectedMachine, newPlane, sharedMachine } from '../../support/fixtures.ts';
import { startWiretap } from '../../support/wiretap.ts';

const machine = sharedMachine();
const SNAPSHOT = `require('fs').readFileSync('.company-agents/agent/MEMORY.md', 'utf8')`;
const outputOf = async (script, fields) => (await machine.run(`return ${script}`, fields)).output;

async function projectWithClient() {
  await machine.createCompany();
  const client = await machine.api('POST', '/clients', { name: 'Globex', slug: 'globex' });
  const project = await machine.api('POST', '/projects', { name: 'Site', slug: 'site', clientId: client.id });
  return { client, project };
}

test("a run is given its own, its project's, its client's and the company's notes, and no others", async () => {
  const { client, project } = await projectWithClient();
  const [ada, bob] = [await machine.hire({ name: 'Ada' }), await machine.hire({ name: 'Bob' })];
  const asAda = { assigneeAgentId: ada.id, projectId: project.id };
  await machine.json('memory', 'write', 'tone', 'Be brief', '--company-wide');
  await machine.api('POST', '/memory', {
    scope: 'client',
    scopeId: client.id,
    key: 'billing',
    value: 'Net 30',
  });
  await outputOf(
    `[await call('write_memory', { key: 'Habit', value: 'Tests last' }), await call('write_memory', { key: 'habit', value: 'Tests first' }),
      await call('write_memory', { key: 'stack', value: 'Postgres 17', scope: 'project' })]`,
    asAda,
  );

  const [snapshot, found] = await outputOf(
    `[${SNAPSHOT}, await call('read_memory', { query: 'which POSTGRES?' })]`,
    asAda,
  );
  expect(snapshot).toMatch(/agent[\s\S]*Tests first[\s\S]*Postgres 17[\s\S]*Net 30[\s\S]*Be brief/);
  expect(snapshot).not.toContain('Tests last');
  expect(found.value.notes).toMatchObject([{ scope: 'project', key: 'stack' }]);

  const [note] = await machine.json('memory', 'search', 'tests', '--agent', 'ada');
  const reach = await outputOf(
    `[(await api('GET', '/memory')).body.map(({ key }) => key), (await api('GET', '/memory/${note.id}')).status,
      (await api('DELETE', '/memory/${note.id}')).status,
      (await api('POST', '/memory', { scope: 'agent', scopeId: '${ada.id}', key: 'k', value: 'v' })).status,
      (await api('POST', '/memory', { scope: 'project', scopeId: '${project.id}', key: 'k', value: 'v' })).status,
      (await api('PATCH', '/agents/bob/memory-policy', { write: ['company'] })).status]`,
    { assigneeAgentId: bob.id },
  );
  expect(reach).toEqual([['tone'], 404, 404, 403, 403, 403]);

  await outputOf(`call('write_memory', { key: 'habit', value: '' })`, asAda);
  await machine.json('memory', 'remove', 'TONE', '--company-wide');
  expect((await machine.json('memory', 'list')).map(({ key }) => key)).toEqual(['stack', 'billing']);
});

test("a promotion beyond an agent's rights waits for a person, and outlives its task", async () => {
  const { project } = await projectWithClient();
  const fields = { assigneeAgentId: (await machine.hire()).id, projectId: project.id };
  const promote = (to) => `await call('promote_memory', { key: 'lesson', to: '${to}' })`;
  const [, direct, toProject, toClient, toCompany] = await outputOf(
    `[await call('write_memory', { key: 'lesson', value: 'Measure twice' }),
      await call('write_memory', { key: 'lesson', value: 'x', scope: 'company' }),
      ${['project', 'client', 'company'].map(promote)}]`,
    fields,
  );
  expect(direct.error).toMatch(/permission_denied.*promote/);
  expect([toProject, toClient, toCompany].map(({ value }) => value.status)).toEqual([
    'promoted',
    'pending',
    'pending',
  ]);
  const scopes = async () => (await machine.get('/memory')).map(({ scope }) => scope);
  expect(await scopes()).toEqual(['project', 'agent']);
  expect((await machine.get('/inbox')).map(({ payload }) => payload.value)).toEqual([
    'Measure twice',
    'Measure twice',
  ]);

  await machine.api('POST', `/approvals/${toClient.value.approvalId}/reject`, {});
  expect((await machine.request('POST', `/approvals/${toClient.value.approvalId}/approve`, {})).status).toBe(
    409,
  );
  await machine.api('POST', `/approvals/${toCompany.value.approvalId}/approve`, {});
  expect(await scopes()).toEqual(['company', 'project', 'agent']);

  await machine.json('memory', 'policy', 'worker', '--read', 'agent,client', '--write', 'client');
  const [promoted, all] = await outputOf(`[${promote('client')}, await call('read_memory')]`, fields);
  expect(promoted.value.status).toBe('promoted');
  expect(all.value.notes.map(({ scope }) => scope)).toEqual(['client', 'agent']);
});

test('a note past the limit, or for nobody, is refused with the cause', async () => {
  await machine.createCompany();
  const refusal = async (body) =>
    (await machine.request('POST', '/memory', { key: 'k', value: 'v', ...body })).body.error.message;
  expect(await refusal({ scope: 'company', value: 'x'.repeat(20_001) })).toMatch(/value.*20000/);
  expect(await refusal({ scope: 'project' })).toContain('say which project');
  expect(await refusal({ scope: 'agent', scopeId: crypto.randomUUID() })).toContain('no agent');
});

test('the control plane can neither read a note nor move it, and is not asked when there is none', async () => {
  const tap = await startWiretap((await newPlane()).url);
  const runner = await connectedMachine(tap.url);
  const company = await runner.createCompany();
  const [ada, bob] = [await runner.hire(), await runner.hire()];
  await runner.run('return 1', { assigneeAgentId: bob.id });
  expect(tap.sent.join()).not.toContain('/memory');

  await runner.api('POST', '/memory', {
    scope: 'agent',
    scopeId: ada.id,
    key: 'quokka-key',
    value: 'quokka-value',
  });
  await runner.get('/memory/search?q=quokka');
  expect(tap.sent.join()).not.toContain('quokka');

  await runner.api('POST', '/memory', { scope: 'agent', scopeId: bob.id, key: 'own', value: 'note' });
  let stolen = {};
  tap.rewriteAnswer = (_, text) => {
    [stolen] = JSON.parse(text);
    return text;
  };
  await runner.get(`/memory?scopeId=${ada.id}`);
  const moves = [{}, { scopeId: bob.id }, { scope: 'client' }, { scope: 'company', scopeId: company.id }];
  tap.rewriteAnswer = ({ url }, text) =>
    url.includes('/memory') ? JSON.stringify(moves.map((move) => ({ ...stolen, ...move }))) : text;
  expect((await runner.get('/memory')).map((note) => 'unreadable' in note)).toEqual([
    false,
    true,
    true,
    true,
  ]);
  expect((await runner.run(`return ${SNAPSHOT}`, { assigneeAgentId: bob.id })).output).toContain(
    'Nothing is remembered',
  );
});
