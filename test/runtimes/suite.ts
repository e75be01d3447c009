import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { newModel } from '../support/claude.ts';
import { newMachine } from '../support/fixtures.ts';
import { descendantsOf, isAlive } from '../support/processes.ts';
import { install } from './install.js';

export const DUMMY_KEY = 'dummy-key-for-the-scripted-model';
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

  async function start(modelOptions, { task: taskFields = {}, env: more = {} } = {}) {
    const [model, outside] = [await newModel(modelOptions), await newDeadEnd()];
    const machine = newMachine({ env: { [`${prefix}_BIN`]: bin, ...outside.env, ...env(model), ...more } });
    const usersFiles = Object.entries(files(model)).map(([path, content]) => [
      join(machine.dir, path),
      JSON.stringify(content),
    ]);
    for (const [path, content] of usersFiles) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
    }
    await machine.up();
    await machine.createCompany();
    const agent = await machine.hire({
      adapterType: name,
      model: modelName,
      instructions: 'Sign as Quokka.',
    });
    const task = await machine.assign('Write hello.txt', { assigneeAgentId: agent.id, ...taskFields });
    onTestFinished(async ({ task: { result } }) => {
      if (result.state !== 'fail') return;
      for (const { stream, text } of await machine.logOf((await machine.runsOf(task)).at(-1).id))
        console.log(stream, text.slice(0, 400));
    });
    const ended = async (count = 1) => {
      await expect.poll(async () => (await machine.runsOf(task))[count - 1]?.outcome, PATIENCE).toBeTruthy();
      return (await machine.runsOf(task))[count - 1];
    };
    return { model, machine, task, outside, usersFiles, ended };
  }

  test(`${name} completes a task with the ledger exact, and leaves only its work behind`, async () => {
    const { model, machine, task, outside, usersFiles, ended } = await start({});
    const run = await ended();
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
    expect(await machine.json('adapter', 'show', name)).toMatchObject({ ready: true, version });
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
    `${name} is stopped mid-run by a budget, and resumes its conversation after a top-up`,
    async () => {
      // Its first two calls are 3,360 tokens. The third is never answered, so only the meter can end the run.
      let toppedUp = false;
      const beforeAnswer = (n) => n > 2 && !toppedUp && new Promise(() => {});
      const afterwards = ['mcp'];
      const steps = () => (toppedUp ? afterwards.shift() : 'shell');
      const { model, machine, task, ended } = await start(
        { steps, beforeAnswer },
        { task: { budgetTokens: 3000 } },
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
    const { model, machine, ended } = await start(options);
    const run = await ended();
    expect(run).toMatchObject({ outcome: 'completed', usage: model.served() });
    expect(await machine.get(`/runs/${run.id}/reports`)).toMatchObject([{ progress: { compacted: true } }]);
  });
}
