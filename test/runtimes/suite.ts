import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { billing, billOf } from '../support/billing.ts';
import { newModel } from '../support/claude.ts';
import { newMachine } from '../support/fixtures.ts';
import { expectGuidance, guidedRepository } from '../support/guidance.ts';
import { loopbackServer } from '../support/loopback.ts';
import { KEY, LOOK_FOR_KEY } from '../support/metered.ts';
import { descendantsOf, isAlive } from '../support/processes.ts';
import { install } from './install.js';

export const DUMMY_KEY = KEY;
const REPORTED = { meter: 'off' };
/** What a parent asks of its subagent, by which the scripted model knows the subagent's calls. */
export const SUBTASK = 'Look around the burrow';
const PATIENCE = { timeout: 240_000 };
/** The description of the skill that every agent has. */
const SKILL = 'How to work as an agent of this company';

/** A proxy that lets nothing through, and notes what a runtime tried to reach. */
async function newDeadEnd() {
  const tried = [];
  const refuse = (request) => {
    tried.push(request.url);
    request.socket.destroy();
  };
  const server = createServer(refuse).on('connect', refuse);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { tried, env: { HTTP_PROXY: url, HTTPS_PROXY: url } };
}

/**
 * What every agent CLI must do, on the real program. `env` and `files` point it at the scripted model;
 * `files` go in the user's home, and must come out unchanged.
 */
export function runtimeSuite({
  name,
  prefix,
  binary,
  version,
  model: modelName,
  login,
  env,
  files = () => ({}),
  ...can
}) {
  let bin = '';
  beforeAll(() => {
    bin = join(install(name), binary);
  }, 900_000);

  async function start(modelOptions, { task: taskFields = {}, env: more = {}, config = {}, ...own } = {}) {
    const [model, outside] = [await newModel(modelOptions), await newDeadEnd()];
    const machine = newMachine({
      config,
      env: { [`${prefix}_BIN`]: bin, ...outside.env, ...env(model), ...more },
    });
    const usersFiles = Object.entries({ ...files(model), ...own.files }).map(([path, content]) => [
      join(machine.dir, path),
      JSON.stringify(content),
    ]);
    for (const [path, content] of usersFiles) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
    }
    const repository = own.repository && guidedRepository(machine, own.repository);
    if (repository) machine.writeConfig(repository.config);
    await machine.up();
    await machine.createCompany();
    const agent = await machine.hire({
      adapterType: name,
      model: own.model ?? modelName,
      instructions: 'Sign as Quokka.',
    });
    const task = await machine.assign('Write hello.txt', {
      assigneeAgentId: agent.id,
      work: repository?.work,
      ...taskFields,
    });
    onTestFinished(async ({ task: { result } }) => {
      if (result.state !== 'fail') return;
      for (const { stream, text } of await machine.logOf((await machine.runsOf(task)).at(-1).id))
        console.log(stream, text.slice(0, 400));
    });
    const ended = async (count = 1) => {
      await expect.poll(async () => (await machine.runsOf(task))[count - 1]?.outcome, PATIENCE).toBeTruthy();
      return (await machine.runsOf(task))[count - 1];
    };
    return { model, machine, task, outside, usersFiles, ended, repository };
  }

  test.each([
    ['metered', {}],
    ['reported', REPORTED],
  ])(
    `${name}, %s, completes a task with the ledger exact, and leaves only its work behind`,
    async (metering, config) => {
      const { model, machine, task, outside, usersFiles, ended } = await start({}, { config });
      const run = await ended();
      expect(run.metering).toBe(metering);
      expect(await machine.settled(task)).toMatchObject({ status: 'done', output: 'wrote hello.txt' });
      expect(run.usage).toEqual(model.served());
      expect(run.usage).toMatchObject({ inputTokens: 600, cacheReadTokens: 6000, outputTokens: 120 });
      expect((await machine.get('/cost-events')).filter(({ estimated }) => estimated)).toEqual([]);
      expect((await machine.get(`/runs/${run.id}/patch`)).match(/^diff --git .*/gm)).toEqual([
        'diff --git a/hello.txt b/hello.txt',
      ]);
      for (const words of ['Write hello.txt', 'Sign as Quokka', SKILL])
        expect(JSON.stringify(model.calls[0].body)).toContain(words);
      for (const [path, content] of usersFiles) expect(readFileSync(path, 'utf8')).toBe(content);
      expect(outside.tried).toEqual([]);
      if (metering === 'reported' && can.subagentTool)
        expect(JSON.stringify(model.calls[0].body)).not.toContain(`"name":"${can.subagentTool}"`);
      expect(await machine.json('adapter', 'show', name)).toMatchObject({ ready: true, version });
    },
  );

  test(`${name} is metered with its subagents, on a stored key that its shell cannot find and a closed network`, async () => {
    const isSubagent = (body) =>
      !JSON.stringify(body).includes('"Step 1."') && JSON.stringify(body).includes(SUBTASK);
    const script = [...(can.delegates ?? []), 'shell', 'mcp'];
    const steps = (_, body) => ((can.isSubagent ?? isSubagent)(body) ? can.subagentEnds : script.shift());
    const { model, machine, task, ended } = await start(
      { steps, cmd: LOOK_FOR_KEY, billing: billing() },
      { config: { sandbox: { allowHosts: [] } }, task: { budgetUsd: 5 }, ...can.storedKey },
    );
    const run = await ended();
    expect(run).toMatchObject({ outcome: 'completed', metering: 'metered', usage: model.served() });
    expect((await machine.settled(task)).costUsd).toBe(billOf(model));
    expect(model.calls.some(({ body }) => (can.isSubagent ?? isSubagent)(body))).toBe(Boolean(can.delegates));
    for (const { headers } of model.calls) expect(JSON.stringify(headers)).toContain(KEY);
    expect((await machine.get(`/runs/${run.id}/patch`)).match(/^\+[^+].*/gm)).toEqual(['+CA_TASK_ID']);
  });

  test(`${name}, looping freely, is stopped by the meter under a small budget, and goes on after a top-up`, async () => {
    let toppedUp = false;
    const afterwards = ['mcp'];
    const { model, machine, task, ended } = await start(
      { steps: () => (toppedUp ? afterwards.shift() : 'shell'), billing: billing({ output: 2500 }) },
      { task: { budgetUsd: 0.25 }, model: can.pricedModel },
    );
    expect(await ended()).toMatchObject({ outcome: 'budget', usage: model.served(), costUsd: billOf(model) });
    expect(billOf(model)).toSatisfy((usd) => usd > 0.1 && usd <= 0.25);
    expect(await machine.settled(task)).toMatchObject({ statusReason: { code: 'budget_task' } });

    toppedUp = true;
    await machine.api('PATCH', `/tasks/${task.id}`, { budgetUsd: 5 });
    expect(await ended(2)).toMatchObject({ outcome: 'completed' });
    expect((await machine.settled(task)).costUsd).toBe(billOf(model));
    if (can.live) expect(JSON.stringify(model.calls.at(-1).body)).toContain('Step 2.');
  });

  test.each([
    ['CLAUDE.md', false],
    ['AGENTS.md', true],
  ])(`${name} follows a repository's %s, with its settings allowed: %s`, async (file, agentSettings) => {
    const script = [{ shell: 'echo hello$FROM_DOTENV > hello.txt' }, 'mcp', undefined, 'mcp'];
    const { model, machine, task, repository, ended } = await start(
      { steps: () => script.shift() },
      { repository: { file, agentSettings } },
    );
    expect(await ended()).toMatchObject({ outcome: 'completed' });
    expectGuidance(model.calls[0].body);
    const { work } = await machine.settled(task);
    const ran = agentSettings ? (can.runsSettings ?? []) : [];
    expect(repository.changes(work.branch)).toEqual(['hello.txt', ...ran]);
    expect(repository.git('show', `${work.branch}:hello.txt`)).toBe(
      agentSettings && can.loadsDotenv ? 'hello-dotenv' : 'hello',
    );
    if (agentSettings || !can.live) return;

    await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'Now wave goodbye' });
    expect(await ended(2)).toMatchObject({ outcome: 'completed' });
    expect(JSON.stringify(model.calls.at(-1).body)).toMatch(/Step 1\..*Now wave goodbye/);
  });

  test.runIf(can.cannotIgnore)(`${name} is not started on settings that it cannot ignore`, async () => {
    const { model, ended } = await start(
      {},
      { repository: { file: 'AGENTS.md', more: { [can.cannotIgnore]: '' } } },
    );
    expect((await ended()).error).toContain('"agentSettings": true');
    expect(model.calls).toEqual([]);
  });

  test.runIf(can.noQuota)(`${name} does not wait for a quota of zero`, async () => {
    const { ended } = await start({ mode: '429', errorMessage: can.noQuota });
    expect(await ended()).toMatchObject({ outcome: 'auth', error: expect.stringContaining('no quota') });
  });

  test(`${name} takes a 401 for bad credentials, and says how to log in`, async () => {
    const { model, ended } = await start({ mode: '401' });
    expect(await ended()).toMatchObject({ outcome: 'auth', error: expect.stringContaining(login) });
    expect(model.calls.length).toBeLessThanOrEqual(3);
  });

  test.runIf(can.signedOut)(`${name} with no credentials at all says how to log in`, async () => {
    const { ended } = await start({ mode: '401' }, { env: can.signedOut });
    expect(await ended()).toMatchObject({ outcome: 'auth', error: expect.stringContaining(login) });
  });

  test.runIf(can.expiredLogin)(`${name} with an expired login says how to log in`, async () => {
    const { url } = await loopbackServer((_, response) =>
      response.writeHead(401).end('{"error":{"code":"refresh_token_expired"}}'),
    );
    const { ended } = await start({ mode: '401' }, can.expiredLogin(url));
    expect(await ended()).toMatchObject({
      outcome: 'auth',
      meteringReason: 'login',
      error: expect.stringContaining(login),
    });
  });

  test(`${name} takes a 429 for a rate limit, without its minutes of retries`, async () => {
    const { model, machine, task, ended } = await start({ mode: '429' });
    expect(await ended()).toMatchObject({ outcome: 'rate_limited' });
    expect(await machine.get(`/tasks/${task.id}`)).toMatchObject({
      attempts: 0,
      statusReason: { code: 'rate_limited' },
    });
    expect(model.calls.length).toBeLessThanOrEqual(4);
  });

  test(`${name} leaves nothing alive after a cancel`, async () => {
    const { machine, task, ended } = await start({ cmd: 'setsid sleep 1000 & touch started; sleep 1000' });
    await expect
      .poll(() => existsSync(join(machine.instance, 'runs', task.lastRunId, 'started')), PATIENCE)
      .toBe(true);
    const living = () =>
      descendantsOf(machine.process.pid).filter(({ name }) => name !== 'workerd' && name !== 'sh');
    await expect.poll(() => living().filter(({ name }) => name === 'sleep'), PATIENCE).toHaveLength(2);
    const family = living();
    await machine.api('POST', `/tasks/${task.id}/cancel`);
    expect(await ended()).toMatchObject({ status: 'cancelled' });
    expect(family.filter(({ pid }) => isAlive(pid))).toEqual([]);
  });

  test.runIf(can.live)(
    `${name}, reported, is stopped mid-run by a budget, and resumes its conversation after a top-up`,
    async () => {
      // Its first two calls are 3,360 tokens. The third is never answered, so only the budget can end the run.
      let toppedUp = false;
      const beforeAnswer = (n) => n > 2 && !toppedUp && new Promise(() => {});
      const afterwards = ['mcp'];
      const steps = () => (toppedUp ? afterwards.shift() : 'shell');
      const { model, machine, task, ended } = await start(
        { steps, beforeAnswer },
        { task: { budgetTokens: 3000 }, config: REPORTED },
      );
      const stopped = await ended();
      expect(stopped).toMatchObject({
        outcome: 'budget',
        usage: { inputTokens: 300, cacheReadTokens: 3000, outputTokens: 60 },
      });

      const before = model.served();
      toppedUp = true;
      await machine.api('PATCH', `/tasks/${task.id}`, { budgetTokens: 1_000_000 });
      const resumed = await ended(2);
      expect(resumed.outcome).toBe('completed');
      expect(JSON.stringify(model.calls.at(-1).body)).toContain('Step 1.');
      expect(resumed.usage.inputTokens).toBe(model.served().inputTokens - before.inputTokens);
    },
  );

  test.runIf(can.compactsAt)(`${name} reports compaction, and books its tokens`, async () => {
    const options = { mode: 'big', big: can.compactsAt, steps: ['shell', 'shell', 'shell'] };
    const { model, machine, ended } = await start(options, { task: { budgetUsd: 5 } });
    const run = await ended();
    expect(run).toMatchObject({ outcome: 'completed', usage: model.served() });
    expect(await machine.get(`/runs/${run.id}/reports`)).toMatchObject([{ progress: { compacted: true } }]);
  });
}
