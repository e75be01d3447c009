import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { billing, billOf } from '../../support/billing.ts';
import { claudeEnv, newModel } from '../../support/claude.ts';
import { connectedMachine, joinedMachine, loadTheCpu, newPlane } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { ASK, meteredScripts } from '../../support/metered.ts';
import { startWiretap } from '../../support/wiretap.ts';

/** It reports a cost four times a second, and heeds nothing. It reads the answer to a call between two, so a stalled machine cannot decide the test. */
const spender = (usd) => {
  const report = `echo '{"type":"tool_call","id":1,"tool":"report_progress","args":{"summary":"on"},"cost":{"usd":${usd}}}'`;
  return {
    type: 'process',
    binary: 'sh',
    args: [
      '-c',
      `trap "" TERM; while :; do ${report}; until read line && [ -z "\${line##*tool_result*}" ]; do :; done; sleep 0.25; done`,
    ],
  };
};
const config = { adapters: { nickels: spender(0.05), halves: spender(0.5) } };

test.each([
  ['5¢ reports and default task budgets', 'nickels', null, 1],
  ['5¢ reports and $0.25 task budgets', 'nickels', 0.25, 5],
  ['50¢ reports and default task budgets', 'halves', null, 1],
])(
  '8 agents on 2 runners spend a one-dollar company to the cent and no further, with %s',
  async (_, adapterType, taskBudgetUsd, requests) => {
    const plane = await newPlane();
    const first = await connectedMachine(plane.url, { config });
    await first.createCompany({ budgetUsd: 1 });
    const second = await joinedMachine(first, { config });
    const agents = await Promise.all(
      Array.from({ length: 8 }, () => first.hire({ adapterType, taskBudgetUsd })),
    );
    const tasks = await Promise.all(
      agents.map(({ id }, index) => (index % 2 ? first : second).assign('', { assigneeAgentId: id })),
    );

    for (const task of tasks) expect((await first.settled(task)).status).toBe('blocked');
    expect(await first.get('/runs?status=running')).toEqual([]);
    expect((await second.json('cost', 'report')).totalUsd).toBe(1);
    const asked = await first.json('approval', 'list');
    expect(asked).toHaveLength(requests);
    expect(new Set(asked.map(({ taskId }) => taskId)).size).toBe(requests);
    expect(plane.output + first.output + second.output).not.toMatch(/Control plane:|failed/);
  },
);

test.each(['up', 'down'])(
  'the real Claude Code, looping with the meter off, is stopped within one call of its envelope with the link %s',
  async (link) => {
    const tap = await startWiretap((await newPlane()).url);
    // The scripted model answers at once, so each tool waits for its call to be metered: a stalled runner cannot decide the test.
    const steps = (n) => ({
      name: 'Bash',
      args: {
        command: `echo ${n} >> loop.txt; until [ -e .run/metered-$(wc -l < loop.txt) ]; do sleep 0.05; done`,
      },
    });
    const model = await newModel({ steps, beforeAnswer: (n) => n === 1 && link === 'down' && tap.cut() });
    const machine = await connectedMachine(tap.url, { env: claudeEnv(model), config: { meter: 'off' } });
    await machine.createCompany({ settings: { leaseTtlSec: 600 } });
    const agent = await machine.hire({ adapterType: 'claude-code', taskBudgetUsd: 0.02 });
    const task = await machine.assign('Go on for ever', { assigneeAgentId: agent.id });

    const log = join(machine.instance, 'data/runs', task.lastRunId, 'log.jsonl');
    await until(() => {
      const metered = existsSync(log) && readFileSync(log, 'utf8').match(/"Cost: /g)?.length;
      if (metered)
        writeFileSync(join(machine.instance, 'runs', task.lastRunId, `.run/metered-${metered}`), '');
      return machine.output.includes('ended: budget');
    });
    // Call n costs n × $0.0009375, so six stay inside $0.02 and the seventh crosses it.
    expect(model.calls).toHaveLength(7);
    tap.restore();
    expect(await machine.settled(task)).toMatchObject({
      status: 'blocked',
      statusReason: { code: 'budget_task' },
    });
    expect((await machine.runsOf(task))[0].usage).toEqual(model.served());
  },
);

test('8 metered agents on 2 runners call freely under CPU load, and a one-dollar company is never overspent', async () => {
  const model = await newModel({ billing: billing({ output: 'limit' }) });
  const options = meteredScripts(model.url);
  const first = await connectedMachine((await newPlane()).url, options);
  await first.createCompany({ budgetUsd: 1 });
  const second = await joinedMachine(first, options);
  loadTheCpu();
  const script = `${ASK} globalThis.stubborn = true; for (;;) await ask('anthropic', { max_tokens: 3000 });`;
  const tasks = await Promise.all(
    Array.from({ length: 8 }, (_, index) => (index % 2 ? first : second).assign(script, { budgetUsd: 0.3 })),
  );

  for (const task of tasks) expect((await first.settled(task)).status).toBe('blocked');
  expect((await second.json('cost', 'report')).totalUsd).toBe(billOf(model));
  expect(billOf(model)).toSatisfy((usd) => usd > 0.95 && usd <= 1);
  // The company has a little left, which pays for no call, and it is asked for once.
  const asked = (await first.json('approval', 'list')).filter(({ taskId }) => !taskId);
  expect(asked).toHaveLength(1);
  await first.json('approval', 'approve', asked[0].id, '--amount', '0.10');
  await expect.poll(() => billOf(model)).toBeGreaterThan(1.05);
});

test.each(['up', 'down'])(
  'the real Claude Code, looping freely on the meter under CPU load, stays within its envelope with the link %s',
  async (link) => {
    const tap = await startWiretap((await newPlane()).url);
    const steps = (n) => ({ name: 'Bash', args: { command: `echo ${n} >> loop.txt` } });
    const model = await newModel({ steps, beforeAnswer: (n) => n === 1 && link === 'down' && tap.cut() });
    const machine = await connectedMachine(tap.url, { env: claudeEnv(model) });
    await machine.createCompany({ settings: { leaseTtlSec: 600 } });
    const agent = await machine.hire({ adapterType: 'claude-code', taskBudgetUsd: 0.03 });
    loadTheCpu();
    const task = await machine.assign('Go on for ever', { assigneeAgentId: agent.id });

    await until(() => machine.output.includes('ended: budget'));
    expect(billOf(model)).toSatisfy((usd) => usd > 0 && usd <= 0.03);
    tap.restore();
    expect(await machine.settled(task)).toMatchObject({
      status: 'blocked',
      statusReason: { code: 'budget_task' },
      costUsd: billOf(model),
    });
  },
);
