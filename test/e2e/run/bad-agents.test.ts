import { beforeEach, expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { scriptAdapter } from '../../support/machine.ts';

const sh = (script, more) => ({ type: 'process', binary: 'sh', args: ['-c', script], graceSec: 1, ...more });
const READ_TASK = '{"type":"tool_call","id":1,"tool":"read_task"}';

const machine = sharedMachine({
  config: {
    adapters: {
      hangs: sh('trap "" TERM; sleep 1000', { timeoutSec: 1 }),
      floods: sh('yes not-json', { timeoutSec: 2 }),
      deaf: sh(`yes '${READ_TASK}'`),
      bystander: scriptAdapter(),
    },
  },
});
beforeEach(() => machine.createCompany({ settings: { maxAttempts: 1 } }));

/** Runs a bad agent beside a good one, which must be there to finish afterwards. */
async function besideAGoodRun(script, adapterType = 'script') {
  const gate = machine.mailbox();
  const good = await machine.assign(`${gate.wait} return 'unharmed'`);
  const bad = await machine.run(script, { assigneeAgentId: (await machine.hire({ adapterType })).id });
  gate.open();
  expect(await machine.settled(good)).toMatchObject({ status: 'done', output: 'unharmed' });
  expect(await machine.runsOf(good)).toHaveLength(1);
  return bad;
}

test('noise of every kind between events is skipped', async () => {
  const task = await besideAGoodRun(`
    process.stdout.write('hello\\n[1]\\nnull\\n{"type":"mystery"}\\n{broken\\n\\n{"type":"tool_call"}\\n' + '{"a":'.repeat(100000) + '\\n');
    process.stdout.write(Buffer.from([0xff, 0xfe, 0xc3, 0x28, 0x0a]));
    process.stdout.write('x'.repeat(50 * 1024 * 1024) + '\\n');
    process.stdout.write('\\ufeff{"type":"complete","output":"made it"}\\r\\n');`);
  expect(task).toMatchObject({ status: 'done', output: 'made it' });
  expect(JSON.stringify(await machine.logOf(task.lastRunId))).toContain('Dropped a 52428800-byte line');
});

test('half a line and then an exit is a crash that says so', async () => {
  const task = await besideAGoodRun(
    `process.stdout.write('{"type":"complete","outp', () => process.exit(0))`,
  );
  expect(task).toMatchObject({
    status: 'failed',
    statusReason: { code: 'crash' },
    error: expect.stringContaining('cut short'),
  });
});

test('a whole event with no line break still counts', async () => {
  const task = await besideAGoodRun(
    `process.stdout.write('{"type":"complete","output":1}', () => process.exit(0))`,
  );
  expect(task).toMatchObject({ status: 'done', output: 1 });
});

test('bad costs are refused by name and change nothing', async () => {
  const task = await besideAGoodRun(`
    const costs = [{ usd: -1 }, { usd: '5' }, { usd: 1e9 }, { inputTokens: -5 }, { usd: 1, extras: [{ usd: -1 }] }, { input_tokens: 5 }];
    for (const cost of costs) say({ type: 'progress', summary: 's', cost });
    await call('get_budget');
    return received.filter((event) => event.type === 'warning').map((event) => event.message)`);
  expect(task.costUsd).toBe(0);
  expect(task.output).toEqual(
    [
      /usd: a cost cannot be negative/,
      /usd: .*expected number/,
      /usd: .*check the unit/,
      /inputTokens: /,
      /extras\[0\]\.usd/,
      /input_tokens/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('an unknown tool and bad arguments are answered with errors', async () => {
  const task = await besideAGoodRun(
    `return [await call('read_file'), await call('post_comment', { text: 5 })]`,
  );
  expect(task.output).toMatchObject([
    { ok: false, error: expect.stringContaining('There is no tool "read_file"') },
    { ok: false, error: expect.stringContaining('text: ') },
  ]);
});

test('an output too large to store fails the run, and says what to do instead', async () => {
  const task = await besideAGoodRun(`return 'x'.repeat(1024 * 1024)`);
  expect(task).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('Leave large results as files'),
  });
});

test('an agent that never reads stdin is stopped', async () => {
  const task = await besideAGoodRun('x'.repeat(99_000), 'deaf');
  expect(task.error).toMatch(/does not read its stdin|same read_task call/);
});

test.each(['hangs', 'floods'])('an agent that %s times out', async (adapter) => {
  const task = await besideAGoodRun('', adapter);
  expect(task).toMatchObject({ status: 'failed', statusReason: { code: 'timeout' } });
});

test('an agent that completes but never exits is done all the same', async () => {
  const task = await besideAGoodRun(
    `globalThis.stubborn = true; process.on('SIGTERM', () => {}); say({ type: 'complete', output: 1 }); await forever()`,
  );
  expect(task.status).toBe('done');
});
