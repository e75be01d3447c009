import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { BIN, until } from '../../support/machine.ts';

const TOKEN = 'a-token-for-the-endpoint';
let requests = [];
let respond = (response, _body) => response.end();
const server = createServer(async (request, response) => {
  const body = await json(request);
  requests.push({ url: request.url, headers: request.headers, body });
  respond(response, body);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close().closeAllConnections());
const url = `http://127.0.0.1:${server.address().port}`;

const machine = sharedMachine({
  env: { AGENT_TOKEN: TOKEN },
  config: {
    adapters: {
      streaming: {
        type: 'http',
        protocol: 'sse',
        url,
        replyUrl: `${url}/replies`,
        headers: { Authorization: 'Bearer ${AGENT_TOKEN}' },
      },
      limited: { type: 'http', url },
    },
  },
});
beforeEach(async () => {
  requests = [];
  await machine.createCompany();
});

async function assign(adapterType, adapterConfig) {
  const agent = await machine.hire({ adapterType, adapterConfig });
  return machine.assign('Count the "quokkas"', { assigneeAgentId: agent.id });
}

function openStream(response) {
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  return (event) => response.write(`: a comment\r\ndata: ${JSON.stringify(event)}\r\n\r\n`);
}

test('a webhook is sent its template with a secret in its header, and its answer is the output', async () => {
  execFileSync(process.execPath, [BIN, 'secret', 'set', 'webhook_token'], {
    env: machine.env,
    input: 'a-stored-secret',
  });
  respond = (response) => response.end('woken with a-stored-secret');
  const task = await assign('http', {
    url: `${url}/wake`,
    method: 'POST',
    headers: { Authorization: 'Bearer {{secrets.webhook_token}}' },
    payloadTemplate: { agentId: '{{agent.id}}', runId: '{{run.id}}', nested: [{ text: '{{prompt}}' }], n: 1 },
    timeoutMs: 15_000,
  });
  expect(await machine.settled(task)).toMatchObject({
    error: null,
    output: expect.stringMatching(/^woken with \[/),
  });
  const [run] = await machine.runsOf(task);
  expect(requests).toMatchObject([{ url: '/wake', headers: { authorization: 'Bearer a-stored-secret' } }]);
  const nested = [{ text: expect.stringContaining('Count the "quokkas"') }];
  expect(requests[0].body).toEqual({ agentId: task.assigneeAgentId, runId: run.id, nested, n: 1 });
});

test('a callback agent holds its lease until it gives its verdict over MCP', async () => {
  respond = (response) => response.writeHead(202).end();
  const task = await assign('http', { url, protocol: 'callback' });
  const { mcpUrl, leaseToken } = await until(() => requests[0]?.body);
  const params = { name: 'mark_complete', arguments: { output: 'later' } };
  await fetch(mcpUrl, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${leaseToken}`,
      accept: 'application/json, text/event-stream',
      'content-type': 'application/json',
    },
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params }),
  });
  expect(await machine.settled(task)).toMatchObject({ status: 'done', output: 'later' });
});

test('a streaming agent calls a tool, reports its cost and completes', async () => {
  let say = null;
  respond = (response, body) => {
    if (body.type === 'start') {
      say = openStream(response);
      return say({ type: 'tool_call', id: 1, tool: 'read_task', cost: { usd: 0.25 } });
    }
    response.end();
    if (body.type === 'tool_result') say({ type: 'complete', output: body.value.description });
  };
  const task = await assign('streaming');
  expect(await machine.settled(task)).toMatchObject({
    status: 'done',
    output: 'Count the "quokkas"',
    costUsd: 0.25,
  });
  expect(requests[0].body).not.toHaveProperty('leaseToken');
  expect(requests[1]).toMatchObject({ url: '/replies', headers: { authorization: `Bearer ${TOKEN}` } });
});

test.each([
  ['a spent budget', 'budget', (say) => say({ type: 'cost', cost: { usd: 5 } })],
  ['a cancel', 'kill', async () => machine.api('POST', `/tasks/${requests[0].body.taskId}/cancel`)],
])('%s closes the stream and tells the agent', async (_, outcome, act) => {
  let closed = false;
  respond = (response, body) => {
    if (body.type !== 'start') return response.end();
    response.on('close', () => {
      closed = true;
    });
    act(openStream(response));
  };
  const task = await assign('streaming');
  await expect.poll(() => machine.runsOf(task)).toMatchObject([{ outcome }]);
  expect(requests.at(-1).body).toMatchObject({ type: 'shutdown', reason: outcome });
  await until(() => closed);
});

test.each([
  ['a 401', 'auth', 1, /401.*credentials/, (response) => response.writeHead(401).end()],
  [
    'a redirect',
    'setup',
    1,
    /Redirects are not followed/,
    (response) => response.writeHead(307, { location: '/x' }).end(),
  ],
  ['a 503', 'crash', 3, /answered 503/, (response) => response.writeHead(503).end()],
  ['a dropped connection', 'crash', 3, /socket hang up/, (response) => response.destroy()],
  [
    'a stream with no verdict',
    'crash',
    3,
    /without completing/,
    (response) => openStream(response) && response.end(),
  ],
])('%s ends the run as %s', async (_, outcome, tries, error, answer) => {
  respond = (response, body) => (body.type === 'start' ? answer(response) : response.end());
  const task = await assign('streaming');
  expect(await machine.settled(task)).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(error),
  });
  expect(await machine.runsOf(task)).toMatchObject(Array(tries).fill({ outcome }));
});

test('an endpoint that never answers runs into timeoutMs', async () => {
  respond = () => {};
  const task = await assign('http', { url, timeoutMs: 50 });
  expect((await machine.settled(task)).error).toMatch(/no answer within 50 ms/);
});

test('a rate limit ends by itself when Retry-After says, and uses no attempt', async () => {
  respond = (response) =>
    requests.length > 1 ? response.end('ok') : response.writeHead(429, { 'retry-after': '1' }).end();
  const task = await assign('limited');
  expect(await machine.settled(task)).toMatchObject({ status: 'done', attempts: 0 });
  expect(await machine.runsOf(task)).toMatchObject([{ outcome: 'rate_limited' }, { outcome: 'completed' }]);
});

test('an endpoint that the owner has not approved is not called until they do', async () => {
  respond = (response) => response.end('ok');
  const agent = await machine.hire({ adapterType: 'http', adapterConfig: { url } });
  const { digest } = await machine.get(`/agents/${agent.id}/trust`);
  await machine.api('DELETE', `/agents/${agent.id}/trust`);
  const task = await machine.assign('', { assigneeAgentId: agent.id });
  await expect
    .poll(async () => (await machine.get(`/tasks/${task.id}`)).statusReason?.message)
    .toMatch(/trust/);
  expect(requests).toEqual([]);
  await machine.api('PUT', `/agents/${agent.id}/trust`, { digest });
  expect((await machine.settled(task)).status).toBe('done');
});

test('a config that cannot work is refused at hire', async () => {
  const hire = { name: 'Remote', adapterType: 'http', adapterConfig: { url: 'file:///notes.txt' } };
  const { status, body } = await machine.request('POST', '/agents', hire);
  expect([status, body.error.message]).toEqual([400, expect.stringMatching(/url.*http/)]);
});
