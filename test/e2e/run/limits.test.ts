import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { LIMITS } from '../../../shared/src/limits.ts';
import { MEMORY_CAP, sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { git } from '../../support/workflows.ts';

const machine = sharedMachine({ env: MEMORY_CAP, config: { retention: { maxFailed: 1 } } });
const loopBudget = { toolCalls: 100_000, usd: null, tokens: null };
beforeEach(() => machine.createCompany({ settings: { maxAttempts: 1, loopBudget } }));

const prune = () => machine.api('POST', '/api/machine/prune');
const fileOf = ({ lastRunId }, name) => join(machine.instance, 'data/runs', lastRunId, name);
const WRITE = 'const write = (text) => new Promise((done) => process.stdout.write(text, done));';

test('lines past the limits are dropped or refused, and the run goes on', async () => {
  const task = await machine.run(`${WRITE}
    for (let n = 0; n < 300; n++) await write(Buffer.alloc(2 ** 20, 'x'));
    await write('\\n{"type":"progress","beliefs":[' + '{},'.repeat(5_000_000) + '{}]}\\n');
    await write('y'.repeat(${LIMITS.agentLineBytes}) + '\\n');
    return (await next('warning')).message`);
  expect(task.output).toBe('The line holds more than 250000 values.');
  const texts = (await machine.logOf(task.lastRunId)).map(({ text }) => text);
  expect(texts).toContain('Dropped a 314572800-byte line of stdout; the limit is 16777216.');
  expect(texts.find((text) => text.startsWith('yyy'))).toHaveLength(LIMITS.logLineChars);
});

test('a log stops at its limit, and still says how the run ended', async () => {
  const task = await machine.run(`
    for (let n = 0; n < 1500; n++) await new Promise((done) => process.stderr.write('x'.repeat(60_000) + '\\n', done));
    return 1`);
  const log = fileOf(task, 'log.jsonl');
  await until(() => execFileSync('tail', ['-n1', log]).includes('Ended: completed'));
  expect(fs.statSync(log).size).toBeLessThan(LIMITS.runLogBytes + 2 * LIMITS.logLineChars);
  expect(String(execFileSync('tail', ['-n2', log]))).toContain('Further output is dropped');
});

test('MCP refuses a request that is too large or too deep', async () => {
  const task = await machine.run(`
    const post = async (body) => {
      const headers = { authorization: 'Bearer ' + process.env.CA_LEASE_TOKEN };
      const response = await fetch(process.env.MCP_SERVER_URL, { method: 'POST', headers, body });
      return response.status + ' ' + (await response.json()).error.message;
    };
    return [await post('['.repeat(1e6)), await post(' '.repeat(${LIMITS.requestBytes + 1}))]`);
  expect(task.output).toEqual([
    '413 The request body is nested more than 64 levels deep.',
    '413 The request body is over the limit of 4194304 bytes.',
  ]);
});

test('an agent that does not read its answers is stopped', async () => {
  const task = await machine.run(`/* ${'x'.repeat(90_000)} */ stdin.pause();
    for (;;) { say({ type: 'progress', summary: 's' }); for (let n = 0; n < 10; n++) say({ type: 'tool_call', id: n, tool: 'read_task' }); await sleep(1); }`);
  expect(task.error).toContain('does not read its stdin: over 8388608 bytes');
});

test.each([
  ['subtasks', LIMITS.subtasks, `'delegate_subtask', { agent: 'idle', title: 'T', budget: { usd: 0.01 } }`],
  ['requests', LIMITS.pendingRequests, `'request_approval', { reason: 'R' + n, wait: false }`],
])('an agent may have only so many %s', async (kind, limit, call) => {
  await machine.hire({ name: 'Idle', placement: { labels: ['elsewhere'] } });
  const mailbox = machine.mailbox();
  const task = await machine.assign(`
    for (let n = 0; ; n++) {
      const { error } = await call(${call});
      if (error) { ${mailbox.post('[n, error]')} await forever(); }
    }`);
  expect(await mailbox.read()).toEqual([limit, expect.stringContaining(`${limit} ${kind}`)]);
  await machine.api('POST', `/tasks/${task.id}/cancel`);
});

test('past the most failed workspaces, the oldest are saved and removed', async () => {
  const fail = () => machine.run(`sh('echo work > file'); say({ type: 'failed' }); await forever()`);
  const tasks = [await fail(), await fail()];
  await until(() => JSON.parse(fs.readFileSync(fileOf(tasks[1], 'run.json'), 'utf8')).endedAt);
  await prune();
  const kept = tasks.map(({ lastRunId }) => fs.existsSync(join(machine.instance, 'runs', lastRunId)));
  expect(kept).toEqual([false, true]);
  expect(await machine.get(`/runs/${tasks[0].lastRunId}/patch`)).toContain('+work');
});

test('work that is saved when a long-kept workspace is removed outlives the next prune', async () => {
  const task = await machine.run(`sh('echo work > file'); say({ type: 'failed' }); await forever()`, {
    keep: true,
  });
  const read = () => JSON.parse(fs.readFileSync(fileOf(task, 'run.json'), 'utf8'));
  await until(async () => read().endedAt && !(await machine.get('/api/machine')).activeRuns);
  const longAgo = Date.now() - 91 * 86_400_000;
  fs.writeFileSync(
    fileOf(task, 'run.json'),
    JSON.stringify({ ...read(), startedAt: longAgo, endedAt: longAgo }),
  );
  fs.utimesSync(fileOf(task, 'work.bundle'), new Date(longAgo), new Date(longAgo));
  fs.writeFileSync(join(read().workspacePath, 'later'), 'by hand\n');

  await machine.json('workspace', 'remove', task.lastRunId);
  expect(await prune()).toMatchObject({ logs: 1, savedWork: 0 });
  expect(await machine.get(`/runs/${task.lastRunId}/patch`)).toMatch(/\+work[\s\S]*\+by hand/);
});

/** A file that claims `bytes` and takes none, in a folder that was last used `days` ago. */
function plant(path, bytes, days) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, '');
  fs.truncateSync(path, bytes);
  const time = new Date(Date.now() - days * 86_400_000);
  fs.utimesSync(dirname(path), time, time);
  return path;
}

test('saved work is kept for its 90 days, and then removed', async () => {
  const task = await machine.run(`sh('echo work > file'); return 1`);
  await until(() => !fs.existsSync(join(machine.instance, 'runs', task.lastRunId)));
  const record = JSON.parse(fs.readFileSync(fileOf(task, 'run.json'), 'utf8'));
  for (const [days, isKept] of [
    [89, true],
    [91, false],
  ]) {
    const then = Date.now() - days * 86_400_000;
    fs.writeFileSync(fileOf(task, 'run.json'), JSON.stringify({ ...record, startedAt: then, endedAt: then }));
    fs.utimesSync(fileOf(task, 'work.bundle'), new Date(then), new Date(then));
    await prune();
    expect(fs.existsSync(fileOf(task, 'work.bundle'))).toBe(isKept);
  }
});

test('past the room for logs and saved work, logs go first', async () => {
  const task = await machine.run(`sh('echo work > file'); return 1`);
  await until(() => !fs.existsSync(join(machine.instance, 'runs', task.lastRunId)));
  const files = [plant(fileOf(task, 'log.jsonl'), 5121 * 2 ** 20, 0), fileOf(task, 'work.bundle')];
  await prune();
  expect(files.map(fs.existsSync)).toEqual([false, true]);
});

test.each([
  ['instances/default/cache/git', LIMITS.gitCacheBytes, LIMITS.gitCacheDays],
  ['instances/default/cache/packages', LIMITS.packageCacheBytes, LIMITS.packageCacheDays],
  ['runtime-services', LIMITS.serviceFolderBytes, LIMITS.serviceFolderDays],
])('%s keeps what was used last, as far as it fits and is not too old', async (folder, bytes, days) => {
  const at = (name) => join(machine.home, folder, name, 'file');
  const files = [
    plant(at('newest'), bytes / 2, 1),
    plant(at('too-much'), bytes / 2, 2),
    plant(at('small'), 1, days - 1),
    plant(at('too-old'), 1, days + 1),
  ];
  await prune();
  expect(files.map(fs.existsSync)).toEqual([true, false, true, false]);
});

test('a git source that is used again stays in the cache, however long ago it was fetched', async () => {
  const [source, cache] = [join(machine.dir, 'source'), join(machine.instance, 'cache/git')];
  git(machine.dir, 'init', source);
  fs.writeFileSync(join(source, 'COMPANY.md'), '---\nname: C\n---\n');
  git(source, 'add', '.');
  git(source, 'commit', '--message=Begin');
  const body = { source: { type: 'git', url: `file://${source}`, ref: git(source, 'rev-parse', 'HEAD') } };
  await machine.api('POST', '/api/companies/import/preview', body);
  for (const name of fs.readdirSync(cache)) fs.utimesSync(join(cache, name), 0, 0);
  fs.rmSync(source, { recursive: true });
  await machine.api('POST', '/api/companies/import/preview', body);
  await prune();
  expect((await machine.request('POST', '/api/companies/import/preview', body)).status).toBe(200);
});

test("the runner's own log is rotated under a service manager that holds it open", async () => {
  const log = plant(join(machine.home, 'service.log'), LIMITS.serviceLogBytes + 1, 0);
  await using held = await fs.promises.open(log, 'a');
  await prune();
  await held.write('next');
  expect(fs.readFileSync(log, 'utf8')).toBe('next');
  expect(fs.statSync(`${log}.1`).size).toBe(LIMITS.serviceLogBytes + 1);
});
