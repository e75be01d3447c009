import { describe, expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { boundsOf } from '../kernel/periods.ts';

const USD = 1_000_000;
const HOUR = 3_600_000;

const pending = (company) => company.call('approvals.list', { query: { status: 'pending' } });
const decide = (company, { id }, status, more) =>
  company.call('approvals.decide', {
    approvalId: id,
    body: { status, decision: { approved: status === 'approved', note: '' }, ...more },
  });

/** Runs a task until its envelope is spent, as a runner would. */
async function exhaust(company, task) {
  const run = await company.runOf(task);
  await company.spend(run, Math.round(run.budgetUsd * USD));
  await company.end(run, 'budget');
  return run;
}

describe.each(['company', 'team', 'agent'])('a %s cap', (scope) => {
  async function capped(company, cap) {
    company.connect();
    const team = await company.call('teams.create', { body: { name: 'Engineering' } });
    const agent = await company.hire({ teamId: team.id });
    const scopeId = { company: company.id, team: team.id, agent: agent.id }[scope];
    const set = (more) => company.call('budgets.set', { body: { scope, scopeId, ...cap, ...more } });
    await set();
    return { agent, set };
  }

  test('shrinks the envelope, makes others wait, blocks by name, asks once, and lets go when raised', () =>
    withCompany({}, async (company) => {
      const { agent, set } = await capped(company, { usd: 1 });
      const [first, second] = [await company.assign(agent), await company.assign(agent)];
      expect(second.statusReason.code).toBe(`reserved_${scope}`);
      const run = await exhaust(company, first);
      expect(run.budgetUsd).toBe(1);

      const reason = {
        code: `budget_${scope}`,
        message: expect.stringMatching(`monthly ${scope} budget.* is spent: \\$1.00 of \\$1.00`),
      };
      for (const task of [first, second, await company.assign(agent)]) {
        expect(await company.task(task)).toMatchObject({ status: 'blocked', statusReason: reason });
      }
      expect(await pending(company)).toHaveLength(1);
      expect((await company.call('agents.get', { agentId: agent.id })).status).toBe(
        scope === 'agent' ? 'paused' : 'idle',
      );

      await set({ usd: 10 });
      expect(await company.running()).toHaveLength(3);
      expect(await pending(company)).toEqual([]);
      expect(
        company.frames.findLast(({ frame }) => frame.grant?.taskId === first.id).frame.grant.workspaceId,
      ).toBe(run.id);
    }));

  test('in tokens blocks too, and lets go at midnight in the company time zone', () =>
    withCompany({ timezone: 'Asia/Tokyo' }, async (company) => {
      const { agent } = await capped(company, { tokens: 500, window: 'day' });
      const task = await company.assign(agent);
      const run = await company.runOf(task);
      await company.spend(run, 1, 500);
      await company.end(run, 'budget');
      expect((await company.task(task)).statusReason.message).toContain('500 of 500 tokens');
      // It is 12:00 UTC, and so 21:00 in Tokyo.
      company.advance(3 * HOUR - 1);
      expect((await company.task(task)).status).toBe('blocked');
      company.advance(1);
      expect((await company.task(task)).status).toBe('in_progress');
    }));
});

test("a task's own budget blocks it with one request; a yes resumes it, and a no fails it", () =>
  withCompany({}, async (company) => {
    company.connect();
    const task = await company.assign(await company.hire(), { budgetUsd: 0.25 });
    await exhaust(company, task);
    expect((await company.task(task)).statusReason).toEqual({
      code: 'budget_task',
      message: 'The task budget is spent: $0.25 of $0.25.',
    });
    const [request, ...others] = await pending(company);
    expect([request.topUp.usd, others]).toEqual([0.25, []]);

    await decide(company, request, 'approved', { usd: 0.1 });
    await decide(company, request, 'approved');
    await expect(decide(company, request, 'rejected')).rejects.toThrow('already approved');
    expect((await exhaust(company, task)).budgetUsd).toBe(0.1);
    await decide(company, (await pending(company))[0], 'rejected');
    expect(await company.task(task)).toMatchObject({ status: 'failed', costUsd: 0.35 });
  }));

test('a reservation survives the turn of its window and a lowered cap', () =>
  withCompany({ budgetUsd: 2, now: Date.parse('2026-03-31T23:59:50Z') }, async (company) => {
    company.connect();
    const agent = await company.hire();
    const run = await company.runOf(await company.assign(agent));
    await company.spend(run, USD / 2);
    company.advance(20_000);
    const standing = async () => (await company.call('budgets.list'))[0].usd;
    expect(await standing()).toEqual({ cap: 2, spent: 0, reserved: 1, remaining: 1 });

    await company.call('budgets.set', { body: { scope: 'company', scopeId: company.id, usd: 0.5 } });
    expect(await standing()).toEqual({ cap: 0.5, spent: 0, reserved: 1, remaining: 0 });
    expect((await company.assign(agent)).statusReason.code).toBe('reserved_company');
    expect(await company.end(run, 'completed')).toBeUndefined();
    expect(await company.running()).toMatchObject([{ budgetUsd: 0.5 }]);
  }));

test('a top-up of a cap lasts for its window only, and a new cap counts what was spent before it', () =>
  withCompany({}, async (company) => {
    const agent = await company.hire();
    await company.call('costs.record', { body: { agentId: agent.id, costCents: 120 } });
    await company.call('budgets.set', {
      body: { scope: 'company', scopeId: company.id, window: 'day', usd: 1 },
    });
    const [request] = await pending(company);
    await expect(decide(company, request, 'approved', { usd: 0.1 })).rejects.toThrow('too little');
    await decide(company, request, 'approved');
    expect((await company.call('budgets.list'))[0].usd).toMatchObject({
      cap: 1.7,
      spent: 1.2,
      remaining: 0.5,
    });
    company.advance(24 * HOUR);
    expect((await company.call('budgets.list'))[0].usd).toMatchObject({ cap: 1, spent: 0 });
  }));

test.each([
  ['America/New_York', '2026-03-08T12:00:00Z', '2026-03-08T05:00:00Z', '2026-03-09T04:00:00Z'],
  ['America/Santiago', '2026-09-06T12:00:00Z', '2026-09-06T04:00:00Z', '2026-09-07T03:00:00Z'],
  ['Asia/Kathmandu', '2026-12-31T18:15:00Z', '2026-12-31T18:15:00Z', '2027-01-01T18:15:00Z'],
])('a day in %s has its own bounds, across a change of the clocks', (zone, time, start, end) => {
  expect(boundsOf('day', Date.parse(time), zone)).toEqual({ start: Date.parse(start), end: Date.parse(end) });
});

test('a change of time zone that puts the date back gives no money back', () =>
  withCompany({ now: Date.parse('2026-03-10T02:00:00Z'), timezone: 'UTC' }, async (company) => {
    await company.call('budgets.set', {
      body: { scope: 'company', scopeId: company.id, window: 'day', usd: 1 },
    });
    const agent = await company.hire();
    await company.call('costs.record', { body: { agentId: agent.id, costUsd: 1 } });
    await company.call('companies.update', { body: { timezone: 'America/Los_Angeles' } });
    company.connect();
    expect((await company.assign(agent)).status).toBe('blocked');
  }));
