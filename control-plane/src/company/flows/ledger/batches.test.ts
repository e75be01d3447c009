import { sealFields } from '@company-agents/shared/sealing/fields';
import { runEvent } from '@company-agents/shared/wire/events';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';

const withRun = (scenario) =>
  withCompany({ budgetUsd: 100 }, async (company) => {
    company.connect();
    const task = await company.assign(await company.hire());
    const { id: runId, runnerId, fencingToken } = await company.runOf(task);
    let seq = 0;
    const lease = { runId, taskId: task.id, fencingToken };
    const send = (...reports) =>
      company.send(runnerId, {
        type: 'events',
        events: reports.map((report) => ({ seq: ++seq, event: { ...lease, at: seq, ...report } })),
      });
    return scenario(company, task, send);
  });

const cost = (micros, name = 'model') => ({
  type: 'cost',
  id: crypto.randomUUID(),
  charge: { kind: 'model', name, micros, usage: { inputTokens: micros, outputTokens: 1 } },
});
const toolCall = (tool) => ({ type: 'tool_call', tool, ok: true });

async function readInTwos(company, name, query, cursor, params = {}) {
  const items = [];
  for (;;) {
    const page = await company.call(name, {
      ...params,
      query: { ...query, limit: 2, after: items.at(-1)?.[cursor] },
    });
    if (!page.length) return items;
    items.push(...page);
  }
}

test('costs and tool calls that share rows are each listed once, whatever the page', () =>
  withRun(async (company, task, send) => {
    send(cost(1), toolCall('a'), cost(2), toolCall('b'), cost(4));
    send(cost(8), cost(16), cost(32, 'other'), { type: 'ended', outcome: 'completed' });
    expect(company.sql.exec('select count(*) as n from ledger').one().n).toBe(3);

    const costs = (await readInTwos(company, 'costs.list', {}, 'id')).reverse();
    expect(
      costs.map(({ inputTokens, costUsd, occurredAt }) => [inputTokens, costUsd, Date.parse(occurredAt)]),
    ).toEqual([1, 3, 5, 6, 7, 8].map((at, index) => [2 ** index, 2 ** index / 1e6, at]));
    for (const total of [await company.task(task), await company.runOf(task)])
      expect(total.costUsd).toBe(63e-6);
    expect((await company.call('costs.report')).usage).toMatchObject({ inputTokens: 63, outputTokens: 6 });

    const log = await readInTwos(company, 'audit.list', { order: 'asc' }, 'seq');
    expect(log.map(({ seq }) => seq)).toEqual(log.map((_, index) => index + 1));
    expect((await readInTwos(company, 'audit.list', {}, 'seq')).reverse()).toEqual(log);
    const [one, two, ...rest] = costs.map(({ id }) => id);
    const ofRun = log.filter(({ action }) => action === 'cost.booked' || action === 'tool.called');
    expect(ofRun.map(({ subjectId, details }) => details.tool ?? subjectId)).toEqual([
      one,
      'a',
      two,
      'b',
      ...rest,
    ]);
  }));

test('a cost that is reported again is booked once, though it shared a row', () =>
  withRun(async (company, task, send) => {
    const [first, second] = [cost(1), cost(2)];
    send(first, second, second);
    send(second, first, cost(4));
    expect((await company.task(task)).costUsd).toBe(7e-6);
    expect(await company.call('audit.list', { query: { action: 'cost' } })).toHaveLength(3);
  }));

test("a running task's cost is in the report by task", () =>
  withRun(async (company, task, send) => {
    send(cost(1), cost(2));
    const { rows } = await company.call('costs.report', { query: { by: 'task' } });
    expect(rows).toMatchObject([{ key: task.id, spentUsd: 3e-6 }]);
  }));

test('reports that share a row are listed in order, and the newest is the checkpoint', () =>
  withRun(async (company, task, send) => {
    const report = (fields) =>
      sealFields(company.cipher, runEvent, { id: crypto.randomUUID(), taskId: task.id, ...fields });
    const progress = (summary) => report({ type: 'progress', progress: { summary } });
    const note = report({ type: 'cost_note', costNote: { summary: 'note' } });
    const sent = await Promise.all([...['a', 'b', 'c'].map(progress), note, ...['d', 'e'].map(progress)]);
    const { id: runId } = await company.runOf(task);
    send(...sent, { type: 'ended', outcome: 'released' });
    expect(company.sql.exec('select count(*) as n from reports').one().n).toBe(3);
    const listed = await readInTwos(company, 'runs.reports', {}, 'id', { runId });
    expect(listed.map((each) => (each.progress ?? each.costNote).summary)).toEqual([
      'a',
      'b',
      'c',
      'note',
      'd',
      'e',
    ]);
    expect(company.frames.findLast(({ frame }) => frame.type === 'grant').frame.grant.checkpoint.id).toBe(
      sent.at(-1).id,
    );
  }));
