import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { decide, delegate, inboxOf, stateOf } from '../../../../../test/support/company-work.ts';
import { readRun, startWorkflow, step } from '../../../../../test/support/company-workflows.ts';

const withWorker = (scenario, offer = {}) =>
  withCompany({}, async (company) => scenario(company, await company.hire(), company.connect(offer)));

const wasToldToStop = (company, run) =>
  company.frames.some(({ frame }) => frame.type === 'revoke' && frame.runId === run.id);

test('a cancel reaches a running grandchild below a child that is done, and neither reopens', () =>
  withWorker(async (company, agent) => {
    const top = await company.assign(agent);
    const child = await delegate(company, top, agent);
    const grandchild = await delegate(company, child, agent);
    await company.end(await company.runOf(child), 'completed');
    await company.call('tasks.cancel', { taskId: top.id });
    expect(await stateOf(company, child)).toBe('done');
    expect(await stateOf(company, grandchild)).toBe('cancelled parent_ended');
    expect(wasToldToStop(company, await company.runOf(grandchild))).toBe(true);
    for (const { id: taskId } of [child, grandchild])
      await expect(company.call('tasks.retry', { taskId })).rejects.toThrow('task 1, which is cancelled');
  }));

test('cancelling a workflow run stops what a finished step delegated', () =>
  withWorker(async (company, agent) => {
    const { run, tasks } = await startWorkflow(company, { steps: [step('a'), step('b')] });
    const part = await delegate(company, tasks[0], agent);
    await company.end(await company.runOf(tasks[0]), 'completed');
    expect(await stateOf(company, part)).toBe('in_progress');
    await company.call('workflowRuns.cancel', { workflowRunId: run.id });
    expect((await company.task(part)).status).toBe('cancelled');
    expect(wasToldToStop(company, await company.runOf(part))).toBe(true);
  }));

test('deleting a workflow cancels a subtask that its cap blocks, even after its run is done', () =>
  withWorker(
    async (company, agent) => {
      const { workflow, run, tasks } = await startWorkflow(company, { budget: { daily: 1 } });
      const part = await delegate(company, tasks[0], agent);
      await company.spend(await company.runOf(tasks[0]), 1_000_000);
      await company.end(await company.runOf(tasks[0]), 'completed');
      expect((await readRun(company, run)).status).toBe('done');
      expect(await stateOf(company, part)).toBe('blocked budget_workflow');

      await company.call('workflows.delete', { workflowId: workflow.id });
      expect(await company.task(part)).toMatchObject({ status: 'cancelled', lastRunId: null });
      await expect(company.call('tasks.retry', { taskId: part.id })).rejects.toThrow('workflow was deleted');
      expect(await inboxOf(company)).toEqual([]);
    },
    { slots: 1 },
  ));

test('a step that is queued when a gate is rejected never starts', () =>
  withWorker(
    async (company) => {
      const steps = [{ id: 'ok', gate: 'Well?' }, step('a', { needs: [] })];
      const { run, tasks } = await startWorkflow(company, { steps });
      expect((await company.task(tasks[1])).status).toBe('todo');
      await decide(company, run.steps[0].approvalId, false);
      company.connect();
      expect(await company.task(tasks[1])).toMatchObject({ status: 'cancelled', lastRunId: null });
      expect((await readRun(company, run)).statusReason.code).toBe('gate_rejected');
      expect(await inboxOf(company)).toEqual([]);
    },
    { slots: 0 },
  ));

test('a run that slept through a cancel, a rewrite and a retry cannot finish the old text', () =>
  withWorker(async (company, agent, id) => {
    const task = await company.assign(agent, { description: 'old' });
    const old = await company.runOf(task);
    company.disconnect(id);
    company.advance(60_000);
    await company.call('tasks.cancel', { taskId: task.id });
    await company.call('tasks.update', { taskId: task.id, body: { description: 'new' } });
    await company.call('tasks.retry', { taskId: task.id });

    expect(await company.end(old, 'completed', { output: 'old' })).toMatchObject({ code: 'stale_lease' });
    company.connect({ id, held: [old.id] });
    const [fresh, ...others] = await company.running();
    expect(others).toEqual([]);
    expect(fresh.id).not.toBe(old.id);
    expect(fresh.fencingToken).toBeGreaterThan(old.fencingToken);
    expect(await company.task(task)).toMatchObject({ status: 'in_progress', output: null });
  }));

test.each(['task', 'workflow run'])('cancelling a %s that is done stops what it left running', (kind) =>
  withWorker(async (company, agent) => {
    const { run, tasks } =
      kind === 'task' ? { tasks: [await company.assign(agent)] } : await startWorkflow(company, {});
    const part = await delegate(company, tasks[0], agent);
    await company.end(await company.runOf(tasks[0]), 'completed');
    const cancel = () =>
      run
        ? company.call('workflowRuns.cancel', { workflowRunId: run.id })
        : company.call('tasks.cancel', { taskId: tasks[0].id });
    expect((await cancel()).status).toBe('done');
    expect((await company.task(part)).status).toBe('cancelled');
    await expect(cancel()).rejects.toThrow('already done');
  }),
);
