import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { decide, inboxOf } from '../../../../test/support/company-work.ts';

test.each([
  { window: 'day', usd: 2, tokens: null },
  { window: 'month', usd: null, tokens: 50_000 },
  { window: 'total', usd: 3, tokens: 70_000 },
])("an agent's direct hire inherits its cap of $usd dollars and $tokens tokens a $window", (cap) =>
  withCompany({}, async (company) => {
    company.connect();
    const boss = await company.hire({ permissions: { canHireDirect: true } });
    await company.call('budgets.set', { body: { scope: 'agent', scopeId: boss.id, ...cap } });
    const run = await company.runOf(await company.assign(boss));
    const body = { name: 'Hire', adapterType: 'script', reportsTo: boss.id };
    const hire = await company.call('agents.create', { body }, run);
    expect((await company.call('budgets.list')).filter(({ scopeId }) => scopeId === hire.id)).toMatchObject([
      { window: cap.window, usd: { cap: cap.usd }, tokens: { cap: cap.tokens } },
    ]);
  }),
);

test("only an owner lifts, changes or tops up the company's cap", () =>
  withCompany({ budgetUsd: 1 }, async (company) => {
    company.connect();
    const agent = await company.hire();
    await company.spend(await company.runOf(await company.assign(agent)), 1_000_000);
    const [{ approvalId }] = await company.call('inbox.list');
    const set = (usd) =>
      company.call('budgets.set', { body: { scope: 'company', scopeId: company.id, usd } });

    company.owner.role = 'operator';
    for (const change of [() => set(null), () => set(100), () => decide(company, approvalId, true)])
      await expect(change()).rejects.toMatchObject({ code: 'permission_denied' });
    expect(await company.call('budgets.list')).toMatchObject([{ usd: { cap: 1 }, exhausted: true }]);
    await company.call('budgets.set', { body: { scope: 'agent', scopeId: agent.id, usd: 5 } });

    company.owner.role = 'owner';
    await decide(company, approvalId, true);
    expect((await set(null)).usd.cap).toBeNull();
  }));

test("a viewer's machine books no more than its old run was granted, and the rest is flagged", () =>
  withCompany({}, async (company) => {
    company.connect();
    const task = await company.assign(await company.hire(), { budgetUsd: 1 });
    const run = await company.runOf(task);
    await company.spend(run, 250_000);
    await company.end(run, 'completed');

    company.owner.role = 'viewer';
    await company.spend(run, 60_000_000);
    await company.spend(run, 1_000_000);
    expect((await company.task(task)).costUsd).toBe(1);
    expect(await inboxOf(company)).toEqual([['cost_flagged', run.id]]);
    expect((await company.call('inbox.list'))[0].summary).toContain('$60.25');
  }));
