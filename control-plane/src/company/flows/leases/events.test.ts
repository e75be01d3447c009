import { ApiError } from '@company-agents/shared/errors';
import { expect, test, vi } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';

async function oneRun(company) {
  company.connect();
  const task = await company.assign(await company.hire());
  const run = await company.runOf(task);
  const charge = { kind: 'model', name: 'model', micros: 1_000, usage: {} };
  const cost = (seq) => {
    const lease = { runId: run.id, taskId: task.id, fencingToken: run.fencingToken, at: company.now };
    return { seq, event: { ...lease, type: 'cost', id: crypto.randomUUID(), charge } };
  };
  const send = (...events) => {
    company.send(run.runnerId, { type: 'events', events });
    return company.frames.findLast(({ frame }) => frame.type === 'ack').frame;
  };
  return { task, cost, send };
}

test('an event that is sent again is applied once, and a malformed one holds up no other', () =>
  withCompany({}, async (company) => {
    const { task, cost, send } = await oneRun(company);
    send(cost(1));
    const ack = send(cost(1), { seq: 2, event: 'nonsense' }, cost(3));
    expect(ack).toMatchObject({ seq: 3, refused: [{ seq: 2, code: 'invalid_request' }] });
    expect((await company.task(task)).costUsd).toBe(0.002);
  }));

test('an event that a rule refuses half way is undone, and the rest of its frame stands', () =>
  withCompany({}, async (company) => {
    const { task, cost, send } = await oneRun(company);
    // A booking updates its run only after it has written the ledger and the audit log.
    const exec = company.sql.exec.bind(company.sql);
    // The frame's events are tried together, and then the first by itself.
    let refusals = 2;
    const spy = vi.spyOn(company.sql, 'exec').mockImplementation((query, ...values) => {
      if (!query.startsWith('update "runs"')) return exec(query, ...values);
      if (!--refusals) spy.mockRestore();
      throw new ApiError('conflict', 'No.');
    });
    expect(send(cost(1), cost(2))).toMatchObject({ seq: 2, refused: [{ seq: 1, code: 'conflict' }] });
    expect(await company.call('costs.list')).toHaveLength(1);
    expect((await company.task(task)).costUsd).toBe(0.001);
  }));
