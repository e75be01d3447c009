import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { ROOT } from '../../support/machine.ts';

const PROGRAM = `#!${process.execPath}
console.log('TOOL: {"id":"1","tool":"read_task","args":{}}');
process.stdin.once('data', (line) => {
  const said = JSON.parse(line).value.description + ' ' + process.env.ABACUS;
  console.log('DONE: ' + JSON.stringify({ said, tokens: { in: 1000, out: 100 } }));
});`;

const machine = sharedMachine({ env: { ABACUS_API_KEY: 'the-key-of-the-abacus' } });
const modules = join(machine.instance, 'node_modules');
const abacus = join(modules, '@acme/abacus');
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');

const node = (cwd, ...args) =>
  promisify(execFile)(process.execPath, args, { cwd, env: machine.env }).catch(({ message, stdout }) => {
    throw new Error(message + stdout);
  });

/** Runs a module that can import the published package, and answers with what it printed. */
async function evaluate(code) {
  const imports = `import { HttpAdapter, ProcessAdapter } from 'company-agents/sdk';
    import { AdapterTestHarness } from 'company-agents/sdk/testing';
    import Abacus from '@acme/abacus';
    const report = async (adapter, task) => console.log(JSON.stringify(await new AdapterTestHarness(adapter).runFakeTask(task)));`;
  return JSON.parse((await node(machine.instance, '--input-type=module', '-e', imports + code)).stdout);
}

// Outside the checkout there is only what the package publishes: no workspace package, and no other types.
beforeAll(async () => {
  await node(ROOT, 'scripts/declarations.js');
  for (const part of ['package.json', 'dist'])
    cpSync(join(ROOT, part), join(modules, 'company-agents', part), { recursive: true });
  mkdirSync(abacus, { recursive: true });
  const manifest = { name: '@acme/abacus', type: 'module', exports: { import: './index.js' } };
  writeFileSync(join(abacus, 'package.json'), JSON.stringify(manifest));
  cpSync(join(import.meta.dirname, 'fixtures/outside-adapter.ts'), join(machine.instance, 'index.mts'));
  writeFileSync(join(machine.instance, 'uses-harness.mts'), `export * from 'company-agents/sdk/testing';`);
  await node(
    machine.instance,
    TSC,
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'index.mts',
    'uses-harness.mts',
  );
  cpSync(join(machine.instance, 'index.mjs'), join(abacus, 'index.js'));
  await machine.createCompany();
});

test('an adapter that was compiled outside the checkout passes the harness', async () => {
  const script = ['PROGRESS: starting', 'TOOL: {"id":"1","tool":"read_task","args":{}}', 'DONE: {"ok":true}'];
  expect(
    await evaluate(`await report(new Abacus(), { scriptedOutput: ${JSON.stringify(script)} })`),
  ).toMatchObject({
    status: 'complete',
    output: { ok: true },
    toolCallCount: 1,
    events: [{ type: 'progress' }, { type: 'tool_call' }, { type: 'complete' }, expect.anything()],
    command: { bin: 'abacus', args: expect.arrayContaining(['--lease']) },
    received: [expect.stringContaining('A fake task')],
  });
  const silent = await evaluate(`await report(new Abacus(), { scriptedOutput: ['DONE: {'], exitCode: 3 })`);
  expect(silent).toMatchObject({ status: 'crash', error: expect.stringContaining('code 3') });
});

test('the harness serves MCP to a real program, and stands in for an endpoint', async () => {
  const program = `fetch(process.env.MCP_SERVER_URL, { method: 'POST',
    headers: { authorization: 'Bearer ' + process.env.CA_LEASE_TOKEN, accept: 'application/json, text/event-stream', 'content-type': 'application/json' },
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'mark_complete', arguments: { output: 7 } } }) })`;
  const local = `class A extends ProcessAdapter { onOutput() {}
    launch() { return this.spawn({ bin: process.execPath, args: ['-e', ${JSON.stringify(program)}] }); } }`;
  expect(await evaluate(`${local} await report(new A())`)).toMatchObject({
    status: 'complete',
    output: 7,
    toolCallCount: 1,
  });

  const remote = `class A extends HttpAdapter { onOutput(output) { return { type: 'complete', output }; }
    launch({ prompt }) { return this.connect({ url: 'http://127.0.0.1:1/run', body: prompt }); } }`;
  const result = await evaluate(
    `${remote} await report(new A(), { prompt: 'Go', scriptedOutput: ['hello'] })`,
  );
  expect(result).toMatchObject({ status: 'complete', output: 'hello', received: ['Go'] });
});

test('a module adapter runs a task, and one that cannot load says why', async () => {
  const bin = join(machine.dir, 'abacus');
  writeFileSync(bin, PROGRAM, { mode: 0o755 });
  machine.writeConfig({
    adapters: {
      abacus: { type: 'module', module: '@acme/abacus', config: { bin, apiKey: '${ABACUS_API_KEY}' } },
      absent: { type: 'module', module: '@acme/absent' },
    },
  });
  const runOn = async (adapterType) =>
    machine.run('Add up', { assigneeAgentId: (await machine.hire({ adapterType })).id });
  const task = await runOn('abacus');
  expect(task).toMatchObject({
    status: 'done',
    output: { said: expect.stringMatching(/^Add up \[/) },
    costUsd: 0.00225,
  });
  expect(await runOn('absent')).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('npm install --prefix'),
  });
});

test('create-adapter makes a package that passes its own tests and loads, and overwrites nothing', async () => {
  const args = ['create-adapter', 'my-runtime', '--dir', join(machine.instance, 'mine')];
  const { folder } = await machine.json(...args);
  expect((await node(folder, '--test')).stdout).toMatch(/pass 2/);
  expect(await machine.cli(...args)).toMatchObject({ code: 1, stderr: expect.stringContaining('not empty') });

  machine.writeConfig({ adapters: { mine: { type: 'module', module: './mine' } } });
  await expect.poll(async () => (await machine.get('/runners'))[0].abilities.mine?.usage).toBe('end');
});
