import { expect, test, vi } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { comment, delegate } from '../../../../test/support/company-work.ts';
import { startWorkflow, step } from '../../../../test/support/company-workflows.ts';

/** The tables that grow for as long as a company works. */
const HISTORY =
  /^(SCAN|SEARCH) (tasks|runs|ledger|approvals|workflow_runs|workflow_steps|comments|reports)\b/;

/** One record, or those that belong to one task or one workflow run. */
const ONE_PIECE_OF_WORK =
  /\((rowid|id|task_id|parent_id|root_id|payer_id|thread_id|mentioned_from_id|workflow_run_id)=\?/;
/** A look-up by the start of an id. */
const BY_PREFIX = /_id_unique \(id>\? AND id<\?\)/;
/** Partial indexes that a row leaves when it is settled. */
const LIVE =
  /INDEX (tasks_queue|tasks_retrying|tasks_declined|tasks_followed|approvals_pending_key|workflow_runs_deadlines|workflow_steps_due|workflow_steps_deadlines)\b/;
/** These hold history, so they may be read only from a time on. */
const RECENT = /INDEX (tasks_failed|tasks_calling_board|runs_flagged|workflow_runs_failed) \(\w+>\?/;
const FINISHED = /\b(done|failed|cancelled|succeeded|approved|rejected|skipped)\b/;

function readsHistory(detail, query, values) {
  if (!HISTORY.test(detail)) return false;
  if ([ONE_PIECE_OF_WORK, BY_PREFIX, LIVE, RECENT].some((bounded) => bounded.test(detail))) return false;
  const asked = [query.slice(query.search(/\bwhere\b/i)), ...values].join(' ');
  return !/_by_status \(.*status=\?/.test(detail) || FINISHED.test(asked);
}

/** Runs `action`, and gives each step of its queries' plans that could pass over finished records. */
async function historyReadBy(company, action) {
  const spy = vi.spyOn(company.sql, 'exec');
  await action();
  const statements = spy.mock.calls.filter(([query]) => /^\s*(select|update|delete|with)\b/i.test(query));
  spy.mockRestore();
  expect(statements.length).toBeGreaterThan(0);
  const found = statements.flatMap(([query, ...values]) =>
    company.sql
      .exec(`explain query plan ${query}`, ...values)
      .toArray()
      .filter(({ detail }) => readsHistory(detail, query, values))
      .map(({ detail }) => `${detail}: ${query.replace(/^select .*? from/, 'select … from')}`),
  );
  return [...new Set(found)];
}

/** A company with caps, a family of tasks, a workflow run, and something of most kinds in its inbox. */
const withBusyCompany = (scenario) =>
  withCompany({ budgetUsd: 100 }, async (company) => {
    const runnerId = company.connect({ slots: 20 });
    const agent = await company.hire();
    const failed = await startWorkflow(company, { name: 'Failing' });
    await company.end(await company.runOf(failed.tasks[0]), 'failed');
    const { tasks } = await startWorkflow(company, { budget: 5, steps: [step('a')] });
    const parent = await company.assign(agent);
    const part = await delegate(company, parent, agent);
    const dead = await company.assign(agent);
    await company.assign(agent, { blockedByTaskIds: [dead.id] });
    await company.assign(agent, { blockedByTaskIds: [part.id] });
    await company.assign(agent, { placement: { labels: ['gpu'] } });
    await comment(company, dead, { forPeople: true }, await company.runOf(dead));
    await company.end(await company.runOf(dead), 'failed');
    const question = { type: 'question', payload: { question: 'Which?' } };
    await company.call('approvals.create', { body: question }, await company.runOf(parent));
    return scenario({ company, runnerId, agent, parent, part, stepTask: tasks[0] });
  });

test.each([
  'select * from tasks where title = 1',
  'select * from tasks where assignee_agent_id = 1',
  "select * from tasks where status = 'failed'",
  'select * from workflow_runs where owner_id = 1',
  'select sum(micros) from ledger',
])('the check finds that this reads history: %s', (query) =>
  withCompany({}, async (company) => {
    expect(await historyReadBy(company, () => company.sql.exec(query).toArray())).toHaveLength(1);
  }),
);

test('a heartbeat reads no history, nor does anything else on the alarm', () =>
  withBusyCompany(async ({ company }) => {
    const runtimeConfig = { loop: 'Look around', schedule: { enabled: true, intervalSec: 30 } };
    const { id: agentId } = await company.hire({ name: 'Watcher', runtimeConfig });
    const task = { id: crypto.randomUUID(), title: 'Look', description: '' };
    const read = await historyReadBy(company, async () => {
      company.advance(30_000);
      await company.call('heartbeats.start', { agentId, body: { source: 'interval', task } });
      await company.end(await company.runOf(task), 'completed');
      company.advance(30_000);
      await company.call('heartbeats.report', { agentId });
    });
    expect(read).toEqual([]);
    expect(company.frames.filter(({ frame }) => frame.type === 'heartbeat')).toHaveLength(2);
  }));

test('the inbox reads no history', () =>
  withBusyCompany(async ({ company }) => {
    const { id: scopeId } = await company.hire({ name: 'Poor' });
    await company.call('budgets.set', { body: { scope: 'agent', scopeId, usd: 0 } });
    expect(await historyReadBy(company, () => company.call('inbox.list'))).toEqual([]);
    expect(new Set((await company.call('inbox.list')).map(({ kind }) => kind)).size).toBe(7);
  }));

test('dispatch reads no history', () =>
  withBusyCompany(async ({ company, agent, parent, runnerId }) => {
    const read = await historyReadBy(company, async () => {
      await company.assign(agent);
      await delegate(company, parent, agent);
      company.disconnect(runnerId);
      company.advance(60_000);
      company.connect({ labels: ['gpu'], slots: 20 });
    });
    expect(read).toEqual([]);
  }));

test('booking a cost reads no history, even when it spends a budget or a cap', () =>
  withBusyCompany(async ({ company, part, stepTask }) => {
    const runs = [await company.runOf(part), await company.runOf(stepTask)];
    const read = await historyReadBy(company, async () => {
      for (const micros of [1000, 100_000_000]) for (const run of runs) await company.spend(run, micros);
    });
    expect(read).toEqual([]);
  }));

test.each(['completed', 'failed', 'crash', 'waiting', 'budget', 'auth', 'loop', 'kill'])(
  'ending a run as %s reads no history',
  (outcome) =>
    withBusyCompany(async ({ company }) => {
      const runs = await company.running();
      const read = await historyReadBy(company, async () => {
        for (const run of runs) await company.end(run, outcome);
      });
      expect(read).toEqual([]);
    }),
);
