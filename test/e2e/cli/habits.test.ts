import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { claudeEnv } from '../../support/claude.ts';
import { sharedMachine } from '../../support/fixtures.ts';
import { BIN, until } from '../../support/machine.ts';
import { startMock } from '../../support/mock-model.js';

const model = await startMock({
  steps: [
    { name: 'Bash', args: { command: String.raw`printf '\033[32mok\033[0m "one"\n\033]0;title\007two'` } },
    { name: 'Write', args: { file_path: 'a.js', content: 'one\ntwo\n' } },
  ],
});
afterAll(() => model.close());
const machine = sharedMachine({ env: claudeEnv(model) });
const cli = (...args) => machine.cli(...args, '--company', machine.companyId);
const numbers = async (...args) => (await machine.json(...args)).map(({ number }) => number);
const addressOf = (path) => `${machine.gateway.url}/c/${machine.companyId.slice(0, 8)}${path}`;

/** Runs a command on a terminal of its own, by way of `script`. */
function onTerminal(...args) {
  const words = [process.execPath, BIN, ...args, '--company', machine.companyId];
  const line = words.map((word) => `'${word}'`).join(' ');
  const flags = process.platform === 'darwin' ? ['-q', '/dev/null', ...words] : ['-qec', line, '/dev/null'];
  const child = spawn('script', flags, { env: { ...machine.env, TERM: 'xterm-256color' } });
  const terminal = { screen: '', exited: once(child, 'close') };
  child.stdout.on('data', (chunk) => {
    terminal.screen += chunk;
  });
  return terminal;
}

describe('tasks', () => {
  test('are created with -t and --body, and go by ls, view, edit and --web', async () => {
    await machine.createCompany();
    const { stdout } = await cli('task', 'create', '-t', 'Paint the shed', '--body', 'In green');
    expect(stdout.trimEnd().split('\n').at(-1)).toBe(addressOf('/tasks/1'));
    await machine.json('task', 'edit', '1', '-t', 'Paint the fence');
    await machine.json('task', 'comment', '1', '-b', 'Twice');
    expect(await machine.json('task', 'view', '#1')).toMatchObject({
      title: 'Paint the fence',
      description: 'In green',
    });
    expect(await machine.get('/tasks/1/comments')).toMatchObject([{ body: 'Twice' }]);
    expect(await machine.json('agent', 'ls')).toEqual([]);
    expect((await machine.json('task', 'view', '1', '--web')).url).toContain(addressOf('/tasks/1#sign-in='));
  });

  test('are filtered, searched, counted, closed and cancelled several at a time', async () => {
    await machine.createCompany();
    for (const title of ['Café menu', 'Fix 3 bugs', 'Menu prices', 'Other', 'Last'])
      await machine.api('POST', '/tasks', { title, description: title === 'Other' ? 'The CAFE menu' : '' });
    await machine.api('PATCH', '/tasks/1', { status: 'failed' });
    await machine.api('PATCH', '/tasks/2', { status: 'blocked' });
    expect(await numbers('task', 'ls', '--status', 'open')).toEqual([5, 4, 3, 2]);
    expect(await numbers('task', 'ls', '--status', 'Failed, blocked')).toEqual([2, 1]);
    expect(await numbers('task', 'ls', '--search', 'menu cafe')).toEqual([4, 1]);
    expect(await numbers('task', 'ls', '--search', '3', '--status', 'open')).toEqual([3, 2]);
    expect((await cli('task', 'ls', '--status', 'open', '-L', '2')).stderr).toContain('Showing 2 of 4.');
    expect((await cli('task', 'ls', '-L', '5')).stderr).toBe('');

    expect(await cli('task', 'close', '1', '3', '2')).toEqual({
      code: 1,
      stdout: 'Closed task 1: Café menu\nClosed task 2: Fix 3 bugs\n',
      stderr: expect.stringContaining('task cancel 3'),
    });
    expect(await machine.json('task', 'cancel', '3')).toMatchObject({ status: 'cancelled' });
    expect(await numbers('task', 'cancel', '4', '5')).toEqual([4, 5]);
    expect(await machine.get('/inbox')).toEqual([]);
  });

  test('tell their story, live on a terminal with --wait and afterwards in task show', async () => {
    await machine.createCompany();
    const projectId = (await machine.json('project', 'create', '--name', 'Garden')).id;
    const answered = machine.mailbox();
    const script = `await call('report_progress', { summary: 'Bought brushes' });
      await call('request_human_help', { question: 'Which colour?', wait: false }); ${answered.wait} return 'Painted'`;
    const { id } = await machine.assign(script, { projectId });
    const terminal = onTerminal('task', 'show', '1', '--wait');
    await until(() => terminal.screen.includes('It waits for a decision.'));
    expect(terminal.screen).toMatch(/Bought brushes.*Which colour\?.*approval approve/s);
    expect((await cli('task', 'show', id)).stdout).toMatch(/Needs you.*approval approve.*Project +Garden/s);

    const [question] = await machine.get('/approvals');
    await machine.api('POST', `/approvals/${question.id}/approve`, { decisionNote: 'Teal' });
    answered.open();
    expect(await terminal.exited).toEqual([0, null]);
    const [{ name }] = await machine.get('/members');
    const told = (await cli('task', 'show', '1')).stdout.split('\n\n')[1].replace(/^ *\S+ ago +/gm, '');
    expect(told.split('\n').slice(3)).toEqual([
      expect.stringMatching(/^worker started run \w{8} on /),
      'worker reported progress',
      '    Bought brushes',
      'worker asked a question',
      '    Which colour?',
      `${name} answered`,
      '    Teal',
      expect.stringMatching(/^worker finished \(.*, \$0\.\d\d\)$/),
      'The task is done',
      '    Painted',
    ]);
  });
});

test('runs go by their task, and a log reads like a terminal session', async () => {
  await machine.createCompany();
  await machine.run('return 0');
  const assigneeAgentId = (await machine.hire({ adapterType: 'claude-code' })).id;
  const task = await machine.run('', { title: 'Mend the test', assigneeAgentId });
  const { stdout } = await cli('run', 'logs', '2');
  expect(stdout).toMatch(/\n\$ printf .*\nok "one"\ntwo\n\nStep 2\.\n\nWrite \S*a\.js\n\+one\n\+two\n/);
  expect(stdout.match(/Cost: .*/g)).toEqual([stdout.trimEnd().split('\n').at(-1)]);

  const terminal = onTerminal('run', 'logs', '#2');
  await terminal.exited;
  expect(terminal.screen).toContain('\x1b[32mok\x1b[0m');
  expect(terminal.screen).not.toContain('\x1b]');
  expect(await machine.json('run', 'logs', '2')).toEqual(await machine.logOf(task.lastRunId));
  expect(await cli('run', 'ls', '-L', '1')).toMatchObject({
    stdout: expect.stringMatching(/ 2 {2}Mend the test /),
    stderr: expect.stringContaining('Showing 1 of 2.'),
  });
  expect((await cli('run', 'logs', '9')).stderr).toContain('no run or task "9"');
});

test('a request shows its hidden characters wherever it is printed', async () => {
  await machine.createCompany();
  const { id: taskId } = await machine.api('POST', '/tasks', { title: 'Tidy' });
  const payload = { command: 'rm\u200b logs/*/old' };
  const { id } = await machine.api('POST', '/approvals', { type: 'request', taskId, payload });
  for (const args of [['approval', 'view', id], ['inbox'], ['task', 'view', '1']])
    expect((await cli(...args)).stdout).toContain('rm<U+200B> logs/*/old');
  expect((await cli('inbox')).stdout).toMatch(/^Tidy · approval /);
});

test('company use chooses the default, which --company overrides', async () => {
  await machine.createCompany({ name: 'Usual' });
  await machine.createCompany({ name: 'Rare' });
  const meant = async () => machine.cli('company', 'view');
  expect((await meant()).stderr).toContain('company use');
  await machine.cli('company', 'use', 'usual');
  expect((await meant()).stdout).toContain('Usual');
  expect((await machine.json('company', 'view')).name).toBe('Rare');
  await machine.cli('company', 'use', 'none');
  expect((await meant()).code).toBe(1);
});

test('api calls any route, signed in, and no other address', async () => {
  await machine.createCompany();
  writeFileSync(join(machine.dir, 'body.json'), '\ufeff{"title": "From a file"}');
  expect(await machine.json('api', 'tasks', '-f', 'title=12', '-F', 'keep=true')).toMatchObject({
    title: '12',
    keep: true,
  });
  await machine.json('api', '/api/companies/{company}/tasks', '--input', 'body.json');
  expect(await numbers('api', 'tasks?limit=1', '--paginate')).toEqual([2, 1]);
  expect(await machine.json('api', '/api/machine')).toHaveProperty('maxRuns');
  expect(await cli('api', '-X', 'patch', 'tasks/7', '-f', 'title=No')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no task "7"'),
  });
  expect((await cli('api', 'http://127.0.0.1:1/api/machine')).stderr).toContain('Give a path');
});

test('the bash script completes commands, flags and choices, and help opens with a first day', async () => {
  const { stdout: script } = await machine.cli('completion', 'bash');
  const complete = (words) => {
    const input = `${script}\nCOMP_WORDS=(company-agents ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _company_agents; echo \${COMPREPLY[*]}`;
    return execFileSync('bash', { input, encoding: 'utf8' }).trim();
  };
  expect(complete('ta')).toBe('task');
  expect(complete('--json task clo')).toBe('close');
  expect(complete('task ls --sea')).toBe('--search');
  expect(complete("task create --priority ''")).toBe('critical high medium low');
  const opening = (await machine.cli('--help')).stdout.split('Options:')[0];
  expect(opening.match(/^ {2}company-agents \w+/gm)).toHaveLength(5);
});
