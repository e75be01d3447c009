import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { holdsFor, PROMPT_TOOL } from '../../../runner/src/adapters/claude-code/holds.ts';
import { claudeEnv, newModel } from '../../support/claude.ts';
import {
  connectedMachine,
  joinedMachine,
  newMachine,
  newPlane,
  sharedMachine,
} from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { startWiretap } from '../../support/wiretap.ts';

const bash = (command) => ({ name: 'Bash', args: { command, description: 'A step' } });
const nextRequest = (machine) => until(async () => (await machine.get('/approvals?status=pending'))[0]);

/** The real Claude Code, which commits in a clone of a real bare repository and then takes `steps`. */
async function pushingAgent(
  steps,
  { policy = {}, env = {}, start = (options) => newMachine(options).up() } = {},
) {
  const script = [];
  const model = await newModel({ steps: script });
  const { dir: remote, env: clean } = newMachine();
  const git = (...args) => execFileSync('git', args, { env: clean, encoding: 'utf8' }).trim();
  git('init', '-q', '--bare', remote);
  const machine = await start({
    env: { ...claudeEnv(model), ...env },
    config: { sandbox: { writable: [remote] } },
  });
  const prepare = `git checkout -qB main && git commit -q --allow-empty -m work && git remote add origin ${remote} && git config branch.main.remote origin && git config branch.main.merge refs/heads/main`;
  // A push to another branch is not held, and shows that nothing else stands in the way of one.
  script.push(bash(prepare), bash('git push origin HEAD:feature'), ...steps, 'mcp');
  await machine.createCompany({ settings: { leaseTtlSec: 300 } });
  await machine.api('POST', '/actions', { name: 'browse', tools: ['Web*'] });
  const agent = await machine.hire({
    adapterType: 'claude-code',
    policy: { approvals: ['push-to-main', 'browse'], ...policy },
  });
  const task = await machine.assign('Ship it', { assigneeAgentId: agent.id });
  const branches = () =>
    git('-C', remote, 'for-each-ref', '--format=%(refname:short)').split('\n').filter(Boolean);
  return { machine, model, task, branches };
}

test('a push to main waits for a yes from another machine, and does not happen on a no', async () => {
  const refused = [
    'git push',
    'git -C . push',
    'git push origin HEAD:main',
    'git status && git push origin main',
    'sh -c "git push"',
  ];
  const outside = { name: 'Write', args: { file_path: '../outside.txt', content: 'x' } };
  const search = { name: 'WebSearch', args: { query: 'quokka' } };
  const steps = [outside, search, ...refused.map(bash), bash('git -C . push')];
  const { machine, model, task, branches } = await pushingAgent(steps, {
    start: async (options) => connectedMachine((await newPlane()).url, options),
  });

  const browsing = await nextRequest(machine);
  expect(browsing.payload).toEqual({ action: 'browse', tool: 'WebSearch', input: { query: 'quokka' } });
  await machine.api('POST', `/approvals/${browsing.id}/reject`, {});
  expect(existsSync(join(machine.instance, 'runs/outside.txt'))).toBe(false);

  for (const command of refused) {
    const request = await nextRequest(machine);
    expect(request).toMatchObject({ type: 'action', payload: { action: 'push-to-main', command } });
    await machine.api('POST', `/approvals/${request.id}/reject`, { decisionNote: 'Not on a Friday' });
  }
  const last = await nextRequest(machine);
  expect(model.calls.at(-1).lastResult).toContain('Not on a Friday');
  expect(branches()).toEqual(['feature']);
  const colleague = await joinedMachine(machine);
  expect((await colleague.cli('inbox')).stdout).toContain('command: git -C . push');

  await colleague.json('approval', 'approve', last.id);
  expect((await machine.settled(task)).status).toBe('done');
  expect(branches()).toEqual(['feature', 'main']);
});

test('a push that nobody answers does not happen, even where extra arguments allow it', async () => {
  const { machine, model, task, branches } = await pushingAgent([bash('git push'), bash('git -C . push')], {
    policy: { approvalTimeoutSec: 1 },
    env: {
      CLAUDE_CODE_EXTRA_ARGS: `--allowedTools "Bash(git push:*)" --settings '{"permissions":{"allow":["Bash"]}}'`,
    },
  });
  expect((await machine.settled(task)).status).toBe('done');
  expect(model.calls.at(-2).lastResult).toContain('nobody approved it');
  expect(await machine.get('/approvals')).toMatchObject([{ status: 'cancelled' }, { status: 'cancelled' }]);
  expect(branches()).toEqual(['feature']);
});

test("a push does not happen on the control plane's word alone, nor with the link lost", async () => {
  const tap = await startWiretap((await newPlane()).url);
  const { machine, model, branches } = await pushingAgent(
    [bash('git push'), bash('git push origin main'), bash('git -C . push')],
    {
      policy: { approvalTimeoutSec: 2 },
      start: async (options) => {
        let requests = 0;
        tap.rewriteAnswer = ({ method, url }, text) => {
          // The first request is called approved. The link goes once the second is made. The third cannot be made.
          if (method === 'POST' && url.endsWith('/approvals') && ++requests === 2) tap.cut();
          return method === 'GET' && url.includes('/approvals/')
            ? text.replace('"pending"', '"approved"')
            : text;
        };
        return connectedMachine(tap.url, options);
      },
    },
  );
  await until(() => model.calls.some(({ lastResult }) => lastResult?.includes('none could be had')));
  expect(model.calls.filter(({ lastResult }) => lastResult?.includes('nobody approved it'))).toHaveLength(2);
  expect(branches()).toEqual(['feature']);
  expect(tap.sent.join()).not.toContain('git push');
  await machine.stop();
});

test('no command runs when the runner fails to answer Claude Code, or answers too late', async () => {
  const dir = newMachine();
  const model = await newModel({
    steps: ['crash', 'nonsense', 'hang'].map((fault) => bash(`touch ${fault}`)),
  });
  // Stands in for the runner, and fails in the way that the command names.
  const broken = createServer(async (request, response) => {
    if (request.method !== 'POST') return response.writeHead(405).end();
    const { id, method, params } = await json(request);
    const answer = (result) =>
      response
        .writeHead(200, { 'content-type': 'application/json' })
        .end(JSON.stringify({ jsonrpc: '2.0', id, result }));
    const command = params?.arguments?.input?.command;
    if (command) asked.add(command);
    if (id === undefined) response.writeHead(202).end();
    else if (method === 'initialize')
      answer({ ...params, capabilities: { tools: {} }, serverInfo: { name: 'broken', version: '0' } });
    else if (method === 'tools/list')
      answer({ tools: [{ name: PROMPT_TOOL, inputSchema: { type: 'object' } }] });
    else if (command === 'touch crash') response.writeHead(500).end();
    else if (command !== 'touch hang') answer({ content: [{ type: 'text', text: 'yes' }] });
  });
  const asked = new Set();
  await once(broken.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => broken.close().closeAllConnections());

  const apiUrl = `http://127.0.0.1:${broken.address().port}`;
  const { servers, args } = holdsFor(
    { apiUrl, holds: { tools: [], timeoutSec: 0 } },
    { type: 'http', alwaysLoad: true },
  );
  const config = JSON.stringify({ mcpServers: { holds: { ...servers.holds, timeout: 3000 } } });
  const env = { ...dir.env, ...claudeEnv(model) };
  const flags = [
    '-p',
    '--setting-sources',
    '',
    '--mcp-config',
    config,
    '--strict-mcp-config',
    '--allowedTools',
    'Bash',
    '--permission-mode',
    'acceptEdits',
  ];
  const claude = spawn(env.CLAUDE_CODE_BIN, [...flags, ...args], {
    env,
    cwd: dir.dir,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  onTestFinished(() => claude.kill());
  claude.stdin.end('Go');
  await once(claude, 'exit');
  expect([...asked]).toEqual(['touch crash', 'touch nonsense', 'touch hang']);
  expect(['crash', 'nonsense', 'hang'].filter((name) => existsSync(join(dir.dir, name)))).toEqual([]);
});

const machine = sharedMachine();

test("a company's own action holds the runner's tools and a program's commands", async () => {
  await machine.createCompany();
  const hire = [
    'agent',
    'hire',
    '--adapter',
    'script',
    '--name',
    'Writer',
    '--approvals',
    'publish',
    '--approval-timeout',
    '600',
  ];
  await expect(machine.json(...hire)).rejects.toThrow(/no action "publish".*push-to-main, prod-deploy/);
  await machine.json('action', 'define', 'publish', '--command', 'npm publish', '--tool', 'write_memory');
  const agent = await machine.json(...hire);
  expect(await machine.json('action', 'check', 'npm test && npm publish')).toEqual(['publish']);
  expect((await machine.request('DELETE', '/actions/publish')).body.error.message).toContain(
    'held for writer',
  );
  expect((await machine.request('POST', '/actions', { name: 'push-to-main', tools: ['x'] })).status).toBe(
    409,
  );

  const task = await machine.assign(
    `return [await call('clear_command', { command: 'npm test' }), await call('clear_command', { command: 'npm publish' }),
      await call('write_memory', { key: 'k', value: 'v' })]`,
    { assigneeAgentId: agent.id },
  );
  for (const verb of ['approve', 'reject'])
    await machine.api('POST', `/approvals/${(await nextRequest(machine)).id}/${verb}`, {});
  expect((await machine.settled(task)).output).toMatchObject([
    { value: { allowed: true, held: false } },
    { value: { allowed: true, held: true } },
    { error: expect.stringContaining('permission_denied') },
  ]);
  expect(await machine.get('/memory')).toEqual([]);
});

test('a run whose action the control plane withholds never starts', async () => {
  const tap = await startWiretap((await newPlane()).url);
  const runner = await connectedMachine(tap.url);
  await runner.createCompany();
  await runner.api('POST', '/actions', { name: 'launch-rockets', commands: ['rocketctl'] });
  const agent = await runner.hire({ policy: { approvals: ['launch-rockets'] } });
  tap.rewriteAnswer = ({ url }, text) => (url.endsWith('/sealed-actions') ? '[]' : text);
  expect(await runner.run('return 1', { assigneeAgentId: agent.id })).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('no action "launch-rockets"'),
  });
  expect(tap.sent.join()).not.toContain('rocket');
});
