import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { beforeEach, expect, test } from 'vitest';
import { newMachine, sharedMachine } from '../../support/fixtures.ts';
import { loopbackServer } from '../../support/loopback.ts';
import { BIN, ROOT, scriptAdapter, until } from '../../support/machine.ts';
import { digest, newServer } from '../../support/mcp-server.js';
import { filesHolding, isAlive } from '../../support/processes.ts';

const remote = await loopbackServer(async (request, response) => {
  const transport = new StreamableHTTPServerTransport({ enableJsonResponse: true });
  await newServer(request.headers.authorization).connect(transport);
  await transport.handleRequest(request, response);
});
const local = { command: process.execPath, args: [join(ROOT, 'test/support/mcp-server.js')] };
const FILESYSTEM = join(ROOT, 'node_modules/@modelcontextprotocol/server-filesystem/dist/index.js');

const machine = sharedMachine({
  config: {
    adapters: { keyed: scriptAdapter({ env: { GIVEN: '{{secrets.FOR_ADAPTER}}' } }) },
    integrations: {
      files: {
        command: process.execPath,
        args: [FILESYSTEM, '{{workspacePath}}'],
        prices: { '*': 0.001, write_file: 0.01 },
      },
      local: { ...local, prices: { count: 0.03 }, approval: ['send'] },
      pooled: { ...local, scope: 'pool', tools: ['pid'] },
      keyed: { ...local, env: { CREDENTIAL: '{{secrets.CRM_KEY}}' } },
      remote: { type: 'http', url: remote.url, headers: { Authorization: '{{secrets.CRM_KEY}}' } },
      broken: { command: process.execPath, args: ['-e', 'process.exit(3)'] },
      lacking: { ...local, env: { CREDENTIAL: '{{secrets.NEVER_SET}}' } },
    },
  },
});
beforeEach(() => machine.createCompany());

const setSecret = (on, name, input, ...more) =>
  spawnSync(process.execPath, [BIN, 'secret', 'set', name, ...more], {
    env: on.env,
    input,
    encoding: 'utf8',
  });

async function assignWith(policy, script, fields = {}) {
  const agent = await machine.hire({ name: crypto.randomUUID(), policy, ...fields });
  const prelude = 'const said = ({ value, error }) => value?.content[0].text ?? error;';
  return machine.assign(prelude + script, { assigneeAgentId: agent.id });
}
const runWith = async (...args) => machine.settled(await assignWith(...args));

test('the filesystem server works through the proxy, priced and audited, under the policy', async () => {
  const flags = ['--integrations', 'files', '--deny-tools', 'files_move*'];
  const agent = await machine.json('agent', 'hire', '--adapter', 'script', '--name', 'Clerk', ...flags);
  const task = await machine.run(
    `const path = process.cwd() + '/note.txt';
    const mcp = (method, params) => fetch(process.env.MCP_SERVER_URL, {
      method: 'POST',
      headers: { authorization: 'Bearer ' + process.env.CA_LEASE_TOKEN, 'content-type': 'application/json', accept: 'application/json, text/event-stream' },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    }).then((response) => response.json());
    const read = async () => (await mcp('tools/call', { name: 'files_read_text_file', arguments: { path } })).result.content;
    await call('files_write_file', { path, content: 'first words' });
    const first = await read();
    sh('printf changed > note.txt');
    return {
      reads: [first, await read()],
      denied: (await call('files_move_file', { source: path, destination: path + '2' })).error,
      notGranted: (await call('local_count')).error,
      names: (await mcp('tools/list', {})).result.tools.map(({ name }) => name),
    };`,
    { assigneeAgentId: agent.id },
  );
  expect(task).toMatchObject({ status: 'done', costUsd: 0.012 });
  expect(task.output).toMatchObject({
    reads: [[{ type: 'text', text: 'first words' }], [{ type: 'text', text: 'changed' }]],
    denied: expect.stringMatching(/^permission_denied/),
    notGranted: expect.stringMatching(/^not_found/),
  });
  expect(task.output.names).toContain('files_list_directory');
  expect(task.output.names).not.toContain('files_move_file');
  expect((await machine.get('/cost-events')).map(({ kind }) => kind)).toEqual(['tool', 'tool', 'tool']);
  const audit = JSON.stringify(await machine.json('audit', 'list'));
  for (const tool of ['files_write_file', 'files_read_text_file', 'files_move_file'])
    expect(audit).toContain(tool);
  expect(audit).not.toContain('first words');
});

test('of parallel priced calls, only those that the envelope covers are sent', async () => {
  const task = await runWith(
    { integrations: ['local'] },
    `return (await Promise.all(Array.from({ length: 10 }, () => call('local_count')))).map(said);`,
    { taskBudgetUsd: 0.1 },
  );
  expect(task).toMatchObject({ status: 'done', costUsd: 0.09 });
  expect(task.output.map((text) => text.split(':')[0]).sort()).toEqual([
    '1',
    '2',
    '3',
    ...Array(7).fill('budget_exceeded'),
  ]);
});

test("a tool that needs approval waits for a person's yes, and takes a no", async () => {
  const task = await assignWith(
    { integrations: ['local'] },
    `return [said(await call('local_send')), said(await call('local_send'))];`,
  );
  for (const verb of ['approve', 'reject']) {
    const pending = await until(async () =>
      (await machine.get('/approvals')).find(({ status }) => status === 'pending'),
    );
    expect(pending.payload).toMatchObject({ tool: 'local_send' });
    await machine.json('approval', verb, pending.id);
  }
  expect((await machine.settled(task)).output).toEqual(['sent', expect.stringContaining('A person said no')]);
});

test('secrets reach stdio and HTTP servers at call time, and neither the agent nor the disk', async () => {
  const [first, second] = ['the-first-crm-key', 'the-second-crm-key'];
  setSecret(machine, 'CRM_KEY', `${first}\n`);
  const [called, changed] = [machine.mailbox(), machine.mailbox()];
  const task = await assignWith(
    { integrations: ['keyed', 'remote'] },
    `const both = async () => [said(await call('keyed_who_am_i')), said(await call('remote_who_am_i'))];
    const before = await both();
    ${called.post('process.env')} ${changed.wait}
    return [...before, ...(await both())];`,
  );
  expect(JSON.stringify(await called.read())).not.toContain(first);
  setSecret(machine, 'CRM_KEY', Buffer.from(`\uFEFF${second}\r\n`, 'utf16le'));
  changed.open();
  const { output } = await machine.settled(task);
  expect(output).toEqual([first, first, second, second].map((key) => `[redacted] ${digest(key)}`));
  expect([first, second].flatMap((key) => filesHolding(machine.home, key))).toEqual([]);
  expect(filesHolding(join(machine.home, 'runtime-services'), 'Starting with [redacted]')).toHaveLength(1);
});

test("a server that dies is started again; a run's own ends with it, and a pooled one stays", async () => {
  const script = `const pids = [said(await call('pooled_pid')), said(await call('local_pid'))];
    const died = !(await call('local_die')).ok;
    return { died, pids: [...pids, said(await call('local_pid'))], hidden: said(await call('pooled_die')) };`;
  const { output } = await runWith({ integrations: ['local', 'pooled'] }, script);
  expect(output).toMatchObject({ died: true, hidden: expect.stringMatching(/^not_found/) });
  expect(new Set(output.pids.map(Number).filter(Boolean)).size).toBe(3);
  expect(output.pids.map(isAlive)).toEqual([true, false, false]);
  const next = await runWith({ integrations: ['pooled'] }, `return said(await call('pooled_pid'));`);
  expect(next.output).toBe(output.pids[0]);
});

test.each([
  ['broken', /"broken" did not start.*integration check broken/],
  ['lacking', /secret set NEVER_SET/],
])('a task whose agent needs the %s integration says why it cannot run', async (name, error) => {
  expect(await runWith({ integrations: [name] }, 'return 1')).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(error),
  });
});

test('a task waits for a machine that has its integration, and goes on once the agent needs it no more', async () => {
  const agent = await machine.hire({ policy: { integrations: ['absent'] } });
  const task = await machine.assign('return 1', { assigneeAgentId: agent.id });
  await expect
    .poll(async () => (await machine.get(`/tasks/${task.id}`)).statusReason?.message)
    .toMatch(/has the integration "absent"/);
  await machine.api('PATCH', `/agents/${agent.id}`, { policy: {} });
  expect(await machine.settled(task)).toMatchObject({ status: 'done', attempts: 0 });
});

test('integration list shows what is lacking, and check shows the tools', async () => {
  expect(await machine.json('integration', 'list')).toContainEqual(
    expect.objectContaining({ name: 'lacking', problems: [expect.stringContaining('NEVER_SET')] }),
  );
  expect(await machine.json('integration', 'check', 'files')).toContainEqual(
    expect.objectContaining({ name: 'files_write_file', serverName: 'write_file', priceUsd: 0.01 }),
  );
});

test("an adapter's template gets a secret, redacted in reports; an agent's own config needs leave", async () => {
  setSecret(machine, 'FOR_ADAPTER', 'a-value-for-the-adapter');
  const script = 'return [process.env.GIVEN, process.env.GIVEN.length];';
  expect((await runWith({}, script, { adapterType: 'keyed' })).output).toEqual(['[redacted]', 23]);

  const adapterConfig = { env: { GIVEN: '{{secrets.FOR_ADAPTER}}' } };
  expect((await runWith({}, 'return 1', { adapterConfig })).error).toContain('canAccessCompanySecrets');
  const permissions = { canAccessCompanySecrets: true };
  expect((await runWith({}, 'return 1', { adapterConfig, permissions })).status).toBe('done');
  const { binary: command, args } = scriptAdapter();
  const own = { adapterType: 'process', adapterConfig: { ...adapterConfig, command, args } };
  expect((await runWith({}, script, own)).output).toEqual(['[redacted]', 23]);
});

test('secrets are set, listed and removed with nothing running, and never taken from argv', async () => {
  const idle = newMachine();
  expect(setSecret(idle, 'TOKEN', 'a-long-enough-value').status).toBe(0);
  for (const refused of [
    setSecret(idle, 'OTHER', '', 'on-the-line'),
    setSecret(idle, 'OTHER=on-the-line', ''),
  ]) {
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('stdin') });
    expect(refused.stderr).not.toContain('on-the-line');
  }
  expect(setSecret(idle, 'OTHER', '\n').stderr).toContain('empty');
  expect(await idle.json('secret', 'list')).toEqual([{ name: 'TOKEN', updatedAt: expect.any(String) }]);
  await idle.json('secret', 'rm', 'TOKEN');
  expect((await idle.cli('secret', 'rm', 'TOKEN')).stderr).toContain('There is no secret TOKEN');
});
