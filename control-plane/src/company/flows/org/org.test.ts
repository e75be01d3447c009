import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';

async function line(company, middle = {}) {
  const top = await company.hire({ name: 'Top' });
  const mid = await company.hire({ name: 'Mid', reportsTo: top.id, ...middle });
  return { top, mid, low: await company.hire({ name: 'Low', reportsTo: mid.id }) };
}

test('the org is a tree within one company', () =>
  withCompany({}, async (company) => {
    const { top, low } = await line(company);
    const move = (reportsTo) => company.call('agents.update', { agentId: top.id, body: { reportsTo } });
    await expect(move(low.id)).rejects.toThrow('reporting cycle: top → low → mid → top');
    await expect(move(top.id)).rejects.toThrow('reporting cycle');
    await expect(move(crypto.randomUUID())).rejects.toThrow('no agent');
    expect((await company.hire({ name: 'Top' })).slug).toBe('top-2');
  }));

test('terminating a manager is final, and leaves no report or task dangling', () =>
  withCompany({}, async (company) => {
    company.connect({ slots: 1 });
    const { top, mid, low } = await line(company);
    const tasks = [await company.assign(mid), await company.assign(mid)];
    await company.call('agents.terminate', { agentId: 'mid' });
    expect((await company.call('agents.get', { agentId: low.id })).reportsTo).toBe(top.id);
    for (const task of tasks) expect((await company.task(task)).status).toBe('cancelled');
    expect(company.frames.at(-1).frame.type).toBe('revoke');
    for (const attempt of [
      () => company.call('agents.resume', { agentId: mid.id }),
      () => company.call('agents.pause', { agentId: mid.id }),
      () => company.call('tasks.retry', { taskId: tasks[1].id }),
      () => company.assign(mid),
      () => company.hire({ reportsTo: mid.id }),
    ]) {
      await expect(attempt()).rejects.toThrow('terminated, which is final');
    }
  }));

test('an agent with the permissions hires and budgets only below itself, and within its own means', () =>
  withCompany({}, async (company) => {
    company.connect();
    const permissions = { canHireDirect: true, canSetSubordinateBudgets: true };
    const { top, mid, low } = await line(company, { permissions, budgetMonthlyCents: 1000 });
    const [run, plainRun] = [
      await company.runOf(await company.assign(mid)),
      await company.runOf(await company.assign(top)),
    ];
    const hire = (body, as = run) =>
      company.call(
        'agents.create',
        { body: { name: 'New', reportsTo: mid.id, budgetMonthlyCents: 500, ...body } },
        as,
      );
    const cap = (agent, usd, as = run) =>
      company.call('budgets.set', { body: { scope: 'agent', scopeId: agent.id, usd } }, as);

    expect((await hire({})).reportsTo).toBe(mid.id);
    expect((await cap(low, 5)).usd.cap).toBe(5);
    for (const attempt of [
      () => hire({}, plainRun),
      () => hire({ reportsTo: top.id }),
      () => hire({ budgetMonthlyCents: 0 }),
      () => hire({ taskBudgetUsd: 99 }),
      () => hire({ permissions: { canAccessCompanySecrets: true } }),
      () => cap(low, 5, plainRun),
      () => cap(mid, 5),
      () => cap(top, 5),
      () => cap(low, 11),
      () => cap(low, null),
    ]) {
      await expect(attempt()).rejects.toMatchObject({ code: 'permission_denied' });
    }
  }));
