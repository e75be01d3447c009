import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';

const kinds = async (company) => (await company.call('inbox.list')).map(({ kind }) => kind);

test('a question, an agent in error and its failed task each stay until settled or stale', () =>
  withCompany({}, async (company) => {
    company.connect();
    const agent = await company.hire();
    await company.end(await company.runOf(await company.assign(agent)), 'auth');
    const { id: approvalId } = await company.call('approvals.create', {
      body: { type: 'question', requestedByAgentId: agent.id, payload: { question: 'Which key?' } },
    });
    expect(await company.call('inbox.list')).toMatchObject([
      { kind: 'question', approvalId, payload: { question: 'Which key?' } },
      { kind: 'agent_error', agentId: agent.id },
      { kind: 'task_failed', taskTitle: 'A task' },
    ]);

    await company.call('approvals.withdraw', { approvalId });
    await company.call('agents.resume', { agentId: agent.id });
    expect(await kinds(company)).toEqual(['task_failed']);
    company.advance(73 * 3_600_000);
    expect(await kinds(company)).toEqual([]);
  }));

test('a spent budget is one item however many tasks it blocks, and stays after a no', () =>
  withCompany({ budgetUsd: 1 }, async (company) => {
    company.connect();
    const agent = await company.hire();
    const run = await company.runOf(await company.assign(agent));
    await company.spend(run, 1_000_000);
    await company.end(run, 'completed');
    await company.assign(agent);
    await company.assign(agent);
    const [{ approvalId }] = await company.call('inbox.list');
    expect(await kinds(company)).toEqual(['budget']);

    await company.call('approvals.decide', {
      approvalId,
      body: { status: 'rejected', decision: { approved: false, note: '' } },
    });
    expect(await company.call('inbox.list')).toMatchObject([
      { kind: 'budget', id: company.id, approvalId: null },
    ]);
  }));

test('a task that loops is there as blocked', () =>
  withCompany({}, async (company) => {
    company.connect();
    await company.end(await company.runOf(await company.assign(await company.hire())), 'loop');
    expect(await kinds(company)).toEqual(['task_blocked']);
  }));
