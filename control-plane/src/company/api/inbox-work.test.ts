import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { inboxOf, stateOf } from '../../../../test/support/company-work.ts';
import { readRun, startWorkflow, step } from '../../../../test/support/company-workflows.ts';

const withWorker = (scenario) =>
  withCompany({}, async (company) => {
    company.connect();
    return scenario(company, await company.hire());
  });

const routineOf = (company, agent) =>
  company.call('routines.create', { body: { title: 'Daily', slug: 'daily', assigneeAgentId: agent.id } });
const runRoutine = async (company, { id: routineId }) =>
  readRun(company, await company.call('routines.run', { routineId }));

test.each(['before', 'during'])(
  'a routine whose agent is terminated %s its run is listed until it is reassigned and retried',
  (when) =>
    withWorker(async (company, agent) => {
      const routine = await routineOf(company, agent);
      const terminate = () => company.call('agents.terminate', { agentId: agent.id });
      if (when === 'before') await terminate();
      const run = await runRoutine(company, routine);
      if (when === 'during') await terminate();
      expect(await company.call('inbox.list')).toMatchObject([
        { kind: 'routine_failed', id: run.id, summary: expect.stringContaining('terminated') },
      ]);

      const other = await company.hire({ name: 'Other' });
      await company.call('routines.update', { routineId: routine.id, body: { assigneeAgentId: other.id } });
      await company.call('workflowRuns.retry', { workflowRunId: run.id });
      expect((await readRun(company, run)).status).toBe('running');
      expect(await inboxOf(company)).toEqual([]);
    }),
);

test("a routine's failed task is listed once", () =>
  withWorker(async (company, agent) => {
    const [{ taskId }] = (await runRoutine(company, await routineOf(company, agent))).steps;
    await company.end(await company.runOf({ id: taskId }), 'failed');
    expect(await inboxOf(company)).toEqual([['task_failed', taskId]]);
    await company.call('tasks.retry', { taskId });
    expect(await inboxOf(company)).toEqual([]);
  }));

test('a workflow run that times out is listed until it is retried', () =>
  withWorker(async (company) => {
    const { run } = await startWorkflow(company, { timeout: '1m' });
    company.advance(60_000);
    expect(await inboxOf(company)).toEqual([['workflow_failed', run.id]]);
    await company.call('workflowRuns.retry', { workflowRunId: run.id });
    expect(await inboxOf(company)).toEqual([]);
  }));

test('a failed step is listed as its workflow run, for 72 hours', () =>
  withWorker(async (company) => {
    const { run, tasks } = await startWorkflow(company, { steps: [step('a')] });
    await company.end(await company.runOf(tasks[0]), 'failed');
    expect(await inboxOf(company)).toEqual([['workflow_failed', run.id]]);
    company.advance(73 * 3_600_000);
    expect(await inboxOf(company)).toEqual([]);
  }));

test('a paused agent is listed only while tasks wait on it', () =>
  withWorker(async (company, agent) => {
    await company.call('agents.pause', { agentId: agent.id });
    expect(await inboxOf(company)).toEqual([]);
    await company.assign(agent);
    await company.assign(agent, { placement: { labels: ['gpu'] } });
    expect(await company.call('inbox.list')).toMatchObject([{ kind: 'agent_paused', waitingTasks: 2 }]);
  }));

test('an agent that its own cap paused is not offered a resume that cannot work', () =>
  withWorker(async (company, agent) => {
    await company.call('budgets.set', { body: { scope: 'agent', scopeId: agent.id, usd: 0 } });
    await company.assign(agent);
    expect((await inboxOf(company)).map(([kind]) => kind)).toEqual(['budget']);
  }));

test('a retry that could only fail again is refused, and the inbox says what to do instead', () =>
  withWorker(async (company, agent) => {
    const { run } = await startWorkflow(company, {});
    await company.call('agents.terminate', { agentId: agent.id });
    expect(await company.call('inbox.list')).toMatchObject([{ id: run.id, command: 'workflow apply FILE' }]);
    await expect(company.call('workflowRuns.retry', { workflowRunId: run.id })).rejects.toThrow(
      'worker was terminated',
    );
  }));

test('an unassigned task waits for its blocker first, and is listed once that is done', () =>
  withWorker(async (company, agent) => {
    const first = await company.assign(agent);
    const task = await company.assign({ id: null }, { blockedByTaskIds: [first.id] });
    expect(await stateOf(company, task)).toBe('todo waiting_blockers');
    await company.end(await company.runOf(first), 'completed');
    expect(await stateOf(company, task)).toBe('todo unassigned');
    expect(await inboxOf(company)).toEqual([['task_waiting', task.id]]);
  }));
