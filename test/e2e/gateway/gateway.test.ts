import { once } from 'node:events';
import { get } from 'node:http';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';

const machine = sharedMachine();
beforeEach(() => machine.createCompany());

async function leasedTask(fields) {
  const box = machine.mailbox();
  const task = await machine.assign(`${box.post('process.env.CA_LEASE_TOKEN')} await forever()`, fields);
  return { task, token: await box.read() };
}

async function mcpClient(token) {
  const client = new Client({ name: 'test', version: '1' });
  const requestInit = { headers: { authorization: `Bearer ${token}` } };
  await client.connect(
    new StreamableHTTPClientTransport(new URL(`${machine.gateway.url}/mcp`), { requestInit }),
  );
  return client;
}

test('MCP serves the same tools as stdio, for as long as the lease lasts', async () => {
  const { task, token } = await leasedTask();
  const client = await mcpClient(token);
  const call = async (name, args = {}) =>
    JSON.parse((await client.callTool({ name, arguments: args })).content[0].text);
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(
    expect.arrayContaining([
      'read_task',
      'report_progress',
      'post_comment',
      'get_budget',
      'report_cost',
      'mark_complete',
      'mark_failed',
    ]),
  );
  expect(await call('read_task')).toMatchObject({
    id: task.id,
    title: task.title,
    description: task.description,
  });
  expect(await call('get_budget')).toMatchObject({ usd: 1.5, remaining: { usd: 1.5 } });
  expect(await client.callTool({ name: 'report_progress', arguments: {} })).toMatchObject({ isError: true });
  await call('mark_complete', { output: { answer: 42 }, cost: { totalUsd: 1.12, notes: 'explains only' } });

  expect(await machine.settled(task)).toMatchObject({ status: 'done', output: { answer: 42 }, costUsd: 0 });
  await expect(client.listTools()).rejects.toThrow(/lease token ends with its run/);
  await expect(mcpClient(machine.gateway.token)).rejects.toThrow(/lease token/);
});

test("a lease token has only its agent's rights", async () => {
  const other = machine.companyId;
  await machine.createCompany();
  const { task, token } = await leasedTask();
  const statusOf = async (...call) => (await machine.request(call[0], call[1], call[2], token)).status;
  expect(await statusOf('GET', '')).toBe(200);
  expect(await statusOf('GET', `/api/companies/${other}`)).toBe(403);
  expect(await statusOf('POST', '/api/companies', { name: 'Mine' })).toBe(403);
  expect(await statusOf('PUT', '/budgets', { scope: 'company', scopeId: machine.companyId, usd: 1000 })).toBe(
    403,
  );
  expect(await statusOf('GET', `/runs/${task.lastRunId}/log`)).toBe(403);
  await machine.api('POST', `/tasks/${task.id}/cancel`);
});

test('every route in the OpenAPI document needs a token', async () => {
  const { paths } = await machine.get('/api/openapi.json');
  const title =
    paths['/api/companies/{companyId}/tasks'].post.requestBody.content['application/json'].schema.properties
      .title;
  expect(title).toMatchObject({ type: 'string', 'x-sealed': true });
  for (const [path, methods] of Object.entries(paths)) {
    for (const method of Object.keys(methods)) {
      const answer = await machine.request(
        method.toUpperCase(),
        path.replace(/\{\w+\}/g, machine.companyId),
        undefined,
        'wrong',
      );
      expect([method, path, answer.status, answer.body.error.code]).toEqual([
        method,
        path,
        401,
        'unauthorized',
      ]);
    }
  }
});

test.each([{ host: 'rebound.example' }, { origin: 'https://elsewhere.example' }])(
  'a request with %o is refused',
  async (headers) => {
    const authorization = `Bearer ${machine.gateway.token}`;
    const [response] = await once(
      get(`${machine.gateway.url}/api/companies`, { headers: { ...headers, authorization } }),
      'response',
    );
    expect(response.resume().statusCode).toBe(403);
  },
);

test('a create is safe to repeat, and each change has one audit entry', async () => {
  const body = { id: crypto.randomUUID(), title: 'Once' };
  expect(await machine.request('POST', '/tasks', body)).toMatchObject({
    status: 201,
    body: { ...body, status: 'todo' },
  });
  await machine.api('POST', '/tasks', body);
  await machine.api('POST', `/tasks/${body.id}/cancel`);
  expect(await machine.get('/tasks')).toHaveLength(1);
  const entries = (await machine.get('/audit?order=asc')).filter(({ subjectId }) => subjectId === body.id);
  expect(entries.map(({ action }) => action)).toEqual(['task.created', 'task.cancelled']);
});

test.each([
  [{}, 400, 'title: is required'],
  [{ title: 'T', asignee: 'x' }, 400, 'asignee'],
  [{ title: 'T', assigneeAgentId: '00000000-0000-4000-8000-000000000000' }, 404, 'There is no agent'],
  [{ title: 'T', description: 'x'.repeat(100_001) }, 400, 'description: '],
  [{ title: 'T', metadata: JSON.parse(`${'{"a":'.repeat(80)}1${'}'.repeat(80)}`) }, 413, 'nested more than'],
])('a bad task is refused by name (%#)', async (body, status, message) => {
  expect(await machine.request('POST', '/tasks', body)).toMatchObject({
    status,
    body: { error: { message: expect.stringContaining(message) } },
  });
  expect(await machine.get('/tasks')).toEqual([]);
});

test('lists are paged', async () => {
  for (const title of 'abcde') await machine.api('POST', '/tasks', { title });
  const first = await machine.get('/tasks?limit=3');
  const second = await machine.get(`/tasks?limit=3&after=${first.at(-1).id}`);
  expect([...first, ...second].map(({ title }) => title).join('')).toBe('edcba');
});
