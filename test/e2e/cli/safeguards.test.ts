import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { homeAt } from '../../../runner/src/base/paths.ts';
import { Plane } from '../../../runner/src/link/plane.ts';
import { Keyring } from '../../../runner/src/vault/keyring.ts';
import { Vault } from '../../../runner/src/vault/vault.ts';
import { compileWorkflow } from '../../../shared/src/workflows/compile.ts';
import { connectedMachine, newPlane, sharedMachine } from '../../support/fixtures.ts';
import { BIN, ROOT, scriptAdapter, until } from '../../support/machine.ts';
import { writePackage } from '../../support/packages.ts';
import { reached, start } from '../../support/workflows.ts';

const server = (approval) => ({
  command: process.execPath,
  args: [join(ROOT, 'test/support/mcp-server.js')],
  approval,
});
const machine = sharedMachine({
  config: {
    labels: ['gpu'],
    sandbox: { hidden: ['~/private/*', '$HOME/keys/**/*.PEM', '~/privte'] },
    integrations: { crm: server(['crm_send']), typo: server(['sned']) },
    adapters: {
      boxed: scriptAdapter({ sandbox: true }),
      keyed: scriptAdapter({ env: { KEY: '{{secrets.KEY}}' } }),
    },
  },
});
beforeAll(() => machine.createCompany({ timezone: 'Europe/Berlin' }));

const hire = (...flags) => machine.cli('agent', 'hire', '--name', 'Dev', '--json', ...flags);
const hiring = async (fields) =>
  (await machine.request('POST', '/agents', { name: 'Dev', adapterType: 'script', ...fields })).body;

test('an approval in the name that agents see holds the call, which may be written with a dot', async () => {
  const agent = await machine.hire({ policy: { integrations: ['crm'] } });
  const task = await machine.assign(`return [await call('crm.count'), await call('crm.send')]`, {
    assigneeAgentId: agent.id,
  });
  const [held] = await until(async () => {
    const pending = await machine.get(`/approvals?taskId=${task.id}`);
    return pending.length > 0 && pending;
  });
  expect(held.payload.tool).toBe('crm_send');
  await machine.api('POST', `/approvals/${held.id}/reject`, {});
  expect((await machine.settled(task)).output).toMatchObject([{ ok: true }, { ok: false }]);
});

test('an approval that names no tool holds them all, and a path that hides nothing is named', async () => {
  expect((await machine.json('integration', 'check', 'typo')).map(({ approval }) => approval)).not.toContain(
    false,
  );
  const { stdout } = await machine.cli('doctor');
  expect(stdout).toMatch(/note +integration typo .*"sned" matches none.*Did you mean "send"/);
  expect(stdout).toMatch(/ok +integration crm/);
  for (const said of [stdout, machine.output]) expect(said).toMatch(/nothing matches \S+privte/);
});

test('a pattern in sandbox.hidden hides what it matches', async () => {
  const names = ['private/a', 'private/.env', 'keys/.old/.b.pem', 'keys/open.txt'];
  writePackage(machine.dir, Object.fromEntries(names.map((name) => [name, 'seen'])), machine.dir);
  const agent = await machine.hire({ adapterType: 'boxed' });
  const paths = JSON.stringify(names.map((name) => join(machine.dir, name)));
  const script = `return ${paths}.map((path) => { try { return require('fs').readFileSync(path, 'utf8'); } catch { return ''; } })`;
  expect((await machine.run(script, { assigneeAgentId: agent.id })).output).toEqual(['', '', '', 'seen']);
});

test('a name that can never match is refused, and one that may is a warning', async () => {
  const { code, stderr } = await hire('--adapter', 'script', '--deny-tools', 'wirte_memory');
  expect([code, stderr]).toEqual([1, expect.stringContaining('Did you mean "write_memory"')]);
  const refusals = [
    [{ policy: { denyTools: ['Bash'] } }, 'a tool of Claude Code'],
    [{ adapterType: 'claude-code', adapterConfig: { timeoutsec: 5 } }, 'Did you mean "timeoutSec"'],
    [{ adapterType: 'codex', adapterConfig: { model: 'gpt-5' } }, 'with --model'],
    [{ companyId: crypto.randomUUID() }, 'not the company in the path'],
  ];
  for (const [fields, expected] of refusals) expect((await hiring(fields)).error.message).toContain(expected);
  const warnings = [
    [{ placement: { labels: ['gup'] } }, 'Did you mean "gpu"'],
    [{ policy: { denyTools: ['shop_refund'] } }, 'matches no tool'],
    [{ adapterType: 'claude-code', adapterConfig: { chrome: true } }, 'Unknown field "chrome"'],
    [{ adapterType: 'scirpt' }, 'Did you mean "script"'],
    [{ adapterType: 'claude-code', model: 'claude-sonet-4-6' }, 'Did you mean "claude-sonnet-4-6"'],
    [{ runtimeConfig: { schedule: { enabled: true, intervalSec: 300 } } }, 'heartbeat starts nothing'],
  ];
  for (const [fields, expected] of warnings)
    expect((await hiring(fields)).warnings.join()).toContain(expected);
  expect(await hiring({ companyId: machine.companyId })).not.toHaveProperty('warnings');
  expect((await machine.cli('doctor')).stdout).toMatch(/note +stored .*heartbeat starts nothing/);
});

test('flags take values and names as people type them', async () => {
  await machine.api('POST', '/teams', { name: 'Front Desk', slug: 'desk' });
  const { stdout, stderr } = await hire(
    ...[
      '--name',
      'Site Keeper',
      '--adapter',
      'Script',
      '--team',
      'front desk',
      '--labels',
      'GPU',
      '--task-budget',
      '.50',
    ],
    ...[
      '--deny-tools',
      'Write_Memory',
      '--deny-tools',
      'post_comment',
      '--approval-timeout',
      '1.5h',
      '--approvals',
      'Push-To-Main',
    ],
  );
  expect(stderr).toMatch(/--name is given more than once[\s\S]*\.50 is read as \$0\.50.*shell/);
  const agent = JSON.parse(stdout);
  expect(agent).toMatchObject({
    adapterType: 'script',
    taskBudgetUsd: 0.5,
    teamId: (await machine.get('/teams/desk')).id,
    policy: { approvalTimeoutSec: 5400, approvals: ['push-to-main'] },
  });
  await machine.api('PATCH', `/agents/${agent.id}`, { name: 'Night Porter' });
  const script = `return [(await call('write_memory', { key: 'k', value: 'v' })).ok, (await call('post_comment', { text: 'x' })).ok]`;
  const task = await machine.json(
    'task',
    'create',
    '--agent',
    'night porter',
    '--title',
    'T',
    '--priority',
    'High',
    '--description',
    script,
    '--wait',
  );
  expect(task).toMatchObject({ priority: 'high', output: [false, false] });

  const routine = ['routine', 'create', '--title', 'R', '--agent', agent.slug, '--cron', '0 9 * * *'];
  const { triggers } = await machine.json(...routine, '--starts-at', '2099-01-04 09:00');
  expect(triggers[0].startsAt).toBe('2099-01-04T08:00:00.000Z');
  expect((await machine.cli(...routine, '--timezone', 'BST')).stderr).toContain('Europe/London');
  expect((await hire('--adapter', 'script', '--task-budget', 'lots')).stderr).not.toContain('$');
});

test('a workflow warns of a prompt that a # cuts short', async () => {
  const { slug } = await machine.hire();
  const folder = writePackage(machine.dir, {
    'w.yaml': `name: Hash\nsteps:\n  - id: a\n    agent: ${slug}\n    prompt: Fix issue #42 now\n`,
  });
  for (const verb of ['validate', 'apply'])
    expect(await machine.cli('workflow', verb, join(folder, 'w.yaml'))).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/warning: .*w.yaml:5: .*"#42 now" for a comment/),
    });
});

test('a condition that was stored without its ! starts nothing', async () => {
  const { url } = await newPlane();
  const owner = await connectedMachine(url);
  const { id } = await owner.createCompany();
  const fileWith = (condition) =>
    `name: Flow\ninputs: { dry: { default: true } }\nsteps:\n  - id: deploy\n    agent: worker\n    prompt: return 1\n    if: ${condition}\n`;
  // Release 0.1.0 stored the file as it was written, beside what YAML made of it.
  const misread = compileWorkflow(fileWith('inputs.dry'), {
    fileName: 'w.yaml',
    agents: [await owner.hire()],
  });
  using plane = new Plane(url, await Keyring.open(new Vault(homeAt(owner.home))));
  await plane.callsIn(id)('workflows.save', { body: { ...misread, source: fileWith('! inputs.dry') } });

  const run = await reached(owner, await start(owner));
  expect([run.status, await owner.get('/runs')]).toEqual(['failed', []]);
  expect(run.steps[0].failure.error).toContain('was stored without its');
  expect((await owner.cli('doctor')).stdout).toMatch(/note +stored .*flow:7: YAML takes "!"/);
});

test('a secret that is piped with a trailing space is stored and redacted without it', async () => {
  const child = spawn(process.execPath, [BIN, 'secret', 'set', 'KEY'], {
    env: machine.env,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.stdin.end('sk-0123456789 \r\n');
  await once(child, 'close');
  const agent = await machine.hire({ adapterType: 'keyed' });
  const task = await machine.run(`const key = process.env.KEY; return { [key]: [key.length, btoa(key)] }`, {
    assigneeAgentId: agent.id,
  });
  expect(task.output).toEqual({ '[redacted]': [13, '[redacted]'] });
});

test("a slip in a tool's arguments is refused or named, and a mention in code wakes nobody", async () => {
  const checker = await machine.hire({ name: 'Checker' });
  const { output } = await machine.run(`return [
    await call('delegate_subtask', { agent: 'checker', title: 'T', budgetUsd: 0.1 }),
    await call('post_comment', { Text: 'Write \`@checker\` to ask.', context: 'review' }),
  ]`);
  expect(output[0].error).toContain('Did you mean "budget"');
  expect(output[1].value).toMatchObject({ recorded: true, warning: expect.stringContaining('"context"') });
  expect(await machine.get(`/tasks?assigneeAgentId=${checker.id}`)).toEqual([]);
});

test('an agent that asked for a hire outside a task is told of its rejection, and no run starts', async () => {
  const agent = await machine.hire();
  const { token } = await machine.api('POST', `/agents/${agent.id}/keys`, {});
  const as = async (method, path, body) => (await machine.request(method, path, body, token)).body;
  const { id } = await as('POST', '/approvals', { type: 'hire_agent', payload: { name: 'Alex' } });
  await machine.api('POST', `/approvals/${id}/reject`, { decisionNote: 'Not now.' });
  const [task] = await as('GET', `/tasks?assigneeAgentId=${agent.id}`);
  expect(await as('GET', `/tasks/${task.id}/comments`)).toMatchObject([
    { body: 'The request to hire Alex was rejected. Not now.' },
  ]);
  expect([task.status, await machine.runsOf(task)]).toEqual(['done', []]);
});
