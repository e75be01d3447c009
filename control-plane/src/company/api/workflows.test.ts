import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { apply, prepareDue, runsOf, step } from '../../../../test/support/company-workflows.ts';

/** A company with a runner and one workflow, and short ways to drive its runs. */
const withWorkflow = (fields, scenario) =>
  withCompany({ settings: { retryBackoffSec: 0 } }, async (company) => {
    const runnerId = company.connect();
    const workflow = await apply(company, fields);
    const read = async ({ id }) => {
      await prepareDue(company);
      return company.call('workflowRuns.get', { workflowRunId: id });
    };
    const stepOf = async (run, id) => (await read(run)).steps.find(({ stepId }) => stepId === id);
    const leaseOf = async (run, id) => company.runOf({ id: (await stepOf(run, id)).taskId });
    return scenario({
      company,
      workflow,
      runnerId,
      read,
      stepOf,
      leaseOf,
      start: async () => read(await company.call('workflowRuns.create', { workflowId: workflow.id })),
      statuses: async (run) => (await read(run)).steps.map(({ status }) => status).join(' '),
      end: async (run, id, outcome = 'completed') => company.end(await leaseOf(run, id), outcome),
      retry: ({ id }, body) => company.call('workflowRuns.retry', { workflowRunId: id, body }),
      decide: async (run, id, approved) =>
        company.call('approvals.decide', {
          approvalId: (await stepOf(run, id)).approvalId,
          body: { status: approved ? 'approved' : 'rejected', decision: { approved, note: '' } },
        }),
    });
  });

const DIAMOND = [step('a'), step('b'), step('c', { needs: 'a' }), step('d', { needs: ['b', 'c'] })];

test('a failed branch lets the other finish, and a retry repeats only what failed', () =>
  withWorkflow({ steps: DIAMOND }, async ({ company, start, end, statuses, read, retry, stepOf }) => {
    const run = await start();
    await end(run, 'a');
    expect(await statuses(run)).toBe('done running running pending');
    await end(run, 'b', 'failed');
    expect((await read(run)).status).toBe('running');
    await end(run, 'c');
    expect(await read(run)).toMatchObject({
      status: 'failed',
      statusReason: { message: expect.stringContaining('Step 2') },
    });
    const { taskId } = await stepOf(run, 'b');
    await expect(company.call('tasks.retry', { taskId })).rejects.toThrow('workflow retry');

    await retry(run);
    expect(await statuses(run)).toBe('done running done pending');
    await end(run, 'b');
    await end(run, 'd');
    expect((await read(run)).status).toBe('done');
    await retry(run, { from: 2 });
    expect(await statuses(run)).toBe('done done running pending');
  }));

test('a run keeps the version that it started with', () =>
  withWorkflow({ steps: [step('a'), step('b')] }, async ({ company, start, end, read, statuses }) => {
    const old = await start();
    await apply(company, { steps: [step('other')] });
    await end(old, 'a');
    expect(await statuses(old)).toBe('done running');
    expect([(await read(old)).version, (await start()).version]).toEqual([1, 2]);
  }));

test('retries give a step that many more attempts, whatever went wrong', () =>
  withWorkflow(
    { steps: [step('a', { retries: 1 }), step('b', { retries: 0 })] },
    async ({ start, end, statuses }) => {
      const run = await start();
      await end(run, 'a', 'failed');
      await end(run, 'a');
      await end(run, 'b', 'crash');
      expect(await statuses(run)).toBe('done failed');
    },
  ));

test('a gate waits, fails the run on a no or after its timeout, and is asked afresh on a retry', () =>
  withWorkflow(
    { steps: [{ id: 'ok', gate: 'Well?', timeout: '1h' }, step('a')] },
    async ({ company, start, decide, read, retry, statuses }) => {
      const run = await start();
      expect(run.status).toBe('waiting');
      await decide(run, 'ok', false);
      expect((await read(run)).statusReason.code).toBe('gate_rejected');
      await read(await retry(run));
      company.advance(3_600_000);
      expect((await read(run)).statusReason.code).toBe('timeout');
      await retry(run);
      await decide(run, 'ok', true);
      expect(await statuses(run)).toBe('done running');
      expect((await company.call('approvals.list')).map(({ status }) => status)).toEqual([
        'approved',
        'cancelled',
        'rejected',
      ]);
    },
  ));

test("the workflow's timeout, and a cancel, stop its agents", () =>
  withWorkflow({ timeout: 60 }, async ({ company, start, read }) => {
    const [late, cancelled] = [await start(), await start()];
    await company.call('workflowRuns.cancel', { workflowRunId: cancelled.id });
    company.advance(60_000);
    expect([(await read(late)).status, (await read(cancelled)).status]).toEqual(['failed', 'cancelled']);
    expect(company.frames.filter(({ frame }) => frame.type === 'revoke')).toHaveLength(2);
  }));

test.each([
  ['queue', 'running queued queued', 'done running queued'],
  ['skip', 'running skipped skipped', 'done skipped skipped'],
  ['coalesce', 'running coalesced queued', 'done coalesced running'],
])('concurrency: %s', (concurrency, during, after) =>
  withWorkflow({ concurrency }, async ({ company, start, end }) => {
    const all = async () => (await runsOf(company)).map(({ status }) => status).join(' ');
    const [first] = [await start(), await start(), await start()];
    expect(await all()).toBe(during);
    await end(first, 'only');
    expect(await all()).toBe(after);
  }),
);

test("a workflow's cap blocks its next step and names itself, while the agent's other work goes on", () =>
  withWorkflow(
    { budget: { monthly: 1 }, steps: [step('a'), step('b')] },
    async ({ company, workflow, start, end, read, leaseOf }) => {
      const run = await start();
      const lease = await leaseOf(run, 'a');
      expect(lease.budgetUsd).toBe(1);
      await company.spend(lease, 1_000_000);
      await end(run, 'a');
      const message = `The monthly workflow budget of ${workflow.id.slice(0, 8)} is spent: $1.00 of $1.00.`;
      expect(await read(run)).toMatchObject({
        status: 'blocked',
        statusReason: { code: 'budget_workflow', message },
      });
      expect((await company.assign({ id: lease.agentId })).status).toBe('in_progress');
      expect((await company.call('costs.report', { query: { by: 'workflow' } })).rows[0]).toMatchObject({
        key: workflow.id,
        spentUsd: 1,
      });

      const cap = { scope: 'workflow', scopeId: workflow.id, usd: 5 };
      await company.call('budgets.set', { body: cap });
      expect((await read(run)).status).toBe('running');
      await expect(
        company.call('budgets.set', { body: { ...cap, scopeId: crypto.randomUUID() } }),
      ).rejects.toThrow('no workflow');
    },
  ));

test("a run's budget spans its steps and its retries, and is no cap once the run is over", () =>
  withWorkflow(
    { budget: 1, steps: [step('a'), step('b')] },
    async ({ company, start, end, read, retry, leaseOf }) => {
      const run = await start();
      await company.spend(await leaseOf(run, 'a'), 600_000);
      await end(run, 'a');
      await company.spend(await leaseOf(run, 'b'), 400_000);
      await end(run, 'b', 'failed');
      expect(await company.call('budgets.list')).toEqual([]);
      await retry(run);
      expect(await read(run)).toMatchObject({
        status: 'blocked',
        costUsd: 1,
        statusReason: { message: expect.stringContaining('budget of run') },
      });
    },
  ));

test('with no repository, a run waits for the machine that has its workspace, until a person restarts it', () =>
  withWorkflow(
    { steps: [step('a'), step('b')] },
    async ({ company, runnerId, start, end, read, retry, statuses }) => {
      const run = await start();
      await end(run, 'a');
      company.disconnect(runnerId);
      const other = company.connect({ name: 'desktop' });
      expect((await read(run)).statusReason.message).toMatch(
        /is on laptop, which is offline.*workflow retry \w+ --fresh/,
      );
      await retry(run, { fresh: true });
      expect(await statuses(run)).toBe('running pending');
      expect((await read(run)).runnerId).toBe(other);
    },
  ));

test('with a repository, another machine takes over, but not while a step may still be running', () =>
  withWorkflow(
    { repository: '/r', steps: DIAMOND },
    async ({ company, runnerId, start, end, read, leaseOf }) => {
      const run = await start();
      const other = company.connect({ name: 'desktop', slots: 10 });
      await end(run, 'a');
      expect((await leaseOf(run, 'c')).runnerId).toBe(runnerId);
      company.disconnect(runnerId);
      expect((await read(run)).runnerId).toBe(runnerId);
      company.advance(31_000);
      expect([(await leaseOf(run, 'b')).runnerId, (await leaseOf(run, 'c')).runnerId]).toEqual([
        other,
        other,
      ]);
      expect((await read(run)).workspaceId).not.toBe(run.workspaceId);
    },
  ));

test("what a step starts counts against its run's budget, and ends with it", () =>
  withWorkflow({ budget: { perRun: 0.5 } }, async ({ company, start, end, leaseOf }) => {
    const run = await start();
    const lease = await leaseOf(run, 'only');
    const mention = {
      id: crypto.randomUUID(),
      agentId: (await company.hire()).id,
      title: 'Reply',
      description: '',
    };
    await company.call(
      'comments.create',
      { taskId: lease.taskId, body: { body: 'Help', mentions: [mention] } },
      lease,
    );
    const envelopes = (await company.running()).map(({ budgetUsd }) => budgetUsd);
    expect(envelopes).toEqual([0.166666, 0.333334]);
    await end(run, 'only');
    expect((await company.task(mention)).status).toBe('cancelled');
  }));

test('a cap that is put on a run under way counts what the run has spent', () =>
  withWorkflow({}, async ({ company, start, leaseOf }) => {
    const run = await start();
    const { taskId } = await leaseOf(run, 'only');
    const agentId = (await company.task({ id: taskId })).assigneeAgentId;
    await company.call('costs.record', { body: { agentId, taskId, costUsd: 0.25, inputTokens: 150 } });
    const cap = { scope: 'workflow', scopeId: run.id, window: 'total', usd: 1, tokens: 1000 };
    expect(await company.call('budgets.set', { body: cap })).toMatchObject({
      usd: { spent: 0.25 },
      tokens: { spent: 150 },
    });
  }));

test('the task of a step that a retry has replaced is not reopened', () =>
  withWorkflow({}, async ({ company, start, leaseOf, end, retry, read }) => {
    const run = await start();
    const { taskId } = await leaseOf(run, 'only');
    await end(run, 'only', 'failed');
    await read(await retry(run, {}));
    await expect(company.call('tasks.retry', { taskId, body: {} })).rejects.toThrow(
      /another task does this step/,
    );
    await company.call('comments.create', { taskId, body: { body: 'Why did this fail?' } });
    expect((await company.task({ id: taskId })).status).toBe('failed');
  }));

test('only its run can complete a step, and nobody can take the id of one', () =>
  withWorkflow({}, async ({ company, start, leaseOf }) => {
    const { taskId } = await leaseOf(await start(), 'only');
    await expect(company.call('tasks.update', { taskId, body: { status: 'done' } })).rejects.toThrow(
      /Only its agent/,
    );
    const id = `00000000${taskId.slice(8)}`;
    await expect(company.call('tasks.create', { body: { id, title: 'Squatter' } })).rejects.toThrow(
      /kept for workflow steps/,
    );
  }));
