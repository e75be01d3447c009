import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';

const TTL = 30_000;

async function oneRun(company, offer) {
  const runner = company.connect(offer);
  const agent = await company.hire();
  const task = await company.assign(agent);
  return { runner, agent, task, run: await company.runOf(task) };
}

test('a lease stands while its runner pings, and renewing it writes nothing', () =>
  withCompany({}, async (company) => {
    const { task } = await oneRun(company);
    const changes = () => company.sql.exec('select total_changes() as n').one().n;
    const before = changes();
    company.advance(10 * TTL);
    expect(changes()).toBe(before);
    expect((await company.runOf(task)).status).toBe('running');
  }));

test("a lost machine's task goes to another after one TTL, with a higher fence and no attempt used", () =>
  withCompany({}, async (company) => {
    const { runner, task, run } = await oneRun(company);
    const other = company.connect();
    company.disconnect(runner);
    company.advance(TTL - 1);
    expect((await company.runOf(task)).id).toBe(run.id);
    company.advance(1);
    expect(await company.runOf(task)).toMatchObject({ runnerId: other, fencingToken: 2, status: 'running' });

    expect(await company.end(run, 'completed')).toMatchObject({ code: 'stale_lease' });
    expect(await company.spend(run, 5)).toBeUndefined();
    await expect(company.call('companies.get', {}, run)).rejects.toThrow('no longer holds the lease');
    expect(await company.task(task)).toMatchObject({ status: 'in_progress', attempts: 0, costUsd: 0.000005 });
  }));

test('when last contact is unknown, as after a deploy, a full TTL is allowed', () =>
  withCompany({}, async (company) => {
    const { task } = await oneRun(company);
    company.contact.clear();
    company.advance(2 * TTL - 1);
    expect((await company.task(task)).status).toBe('in_progress');
    company.advance(1);
    expect(await company.task(task)).toMatchObject({ status: 'todo', statusReason: { code: 'no_runner' } });
  }));

test('a lapsed run that nobody else was given resumes, or has its result accepted', () =>
  withCompany({}, async (company) => {
    const { runner, agent, task, run } = await oneRun(company);
    const finished = await company.runOf(await company.assign(agent));
    company.disconnect(runner);
    company.advance(2 * TTL);
    expect(await company.end(finished, 'completed', { output: 'meanwhile' })).toBeUndefined();
    company.connect({ id: runner, held: [run.id] });

    expect(company.frames.at(-1).frame).toMatchObject({ type: 'welcome', keptRunIds: [run.id] });
    expect(await company.runOf(task)).toMatchObject({ id: run.id, status: 'running', fencingToken: 1 });
    expect(await company.task({ id: finished.taskId })).toMatchObject({
      status: 'done',
      output: 'meanwhile',
    });
  }));

test('a task cancelled during a disconnect is not kept on reconnecting', () =>
  withCompany({}, async (company) => {
    const { runner, task, run } = await oneRun(company);
    company.disconnect(runner);
    await company.call('tasks.cancel', { taskId: task.id });
    company.connect({ id: runner, held: [run.id] });
    expect(company.frames.at(-1).frame).toMatchObject({ type: 'welcome', keptRunIds: [] });
    await company.end(run, 'completed');
    expect((await company.task(task)).status).toBe('cancelled');
    expect(await company.running()).toEqual([]);
  }));

test('a crash is tried three times, with backoff, and then trips the breaker', () =>
  withCompany({}, async (company) => {
    const { agent, task } = await oneRun(company);
    for (const backoff of [1000, 4000]) {
      await company.end(await company.runOf(task), 'crash');
      company.advance(backoff - 1);
      expect((await company.task(task)).statusReason.code).toBe('backoff');
      company.advance(1);
    }
    await company.end(await company.runOf(task), 'crash', { error: 'boom' });
    expect(await company.task(task)).toMatchObject({ status: 'failed', attempts: 3, error: 'boom' });
    const next = await company.assign(agent);
    expect(next.statusReason.code).toBe('agent_error');
    await company.call('agents.resume', { agentId: agent.id });
    expect((await company.task(next)).status).toBe('in_progress');
  }));

test('tasks start by priority and then age, and one that cannot start holds up no other', () =>
  withCompany({}, async (company) => {
    const [a, b] = [await company.hire(), await company.hire()];
    const stuck = await company.assign(a, { priority: 'critical', placement: { labels: ['gpu'] } });
    for (const [agent, title, priority] of [
      [a, 'third', 'medium'],
      [b, 'last', 'low'],
      [b, 'first', 'high'],
      [a, 'second', 'high'],
    ]) {
      await company.assign(agent, { title, priority });
    }
    company.connect({ slots: 1 });
    const order = [];
    for (let [run] = await company.running(); run; [run] = await company.running()) {
      order.push((await company.task({ id: run.taskId })).title);
      await company.end(run, 'completed');
    }
    expect(order).toEqual(['first', 'second', 'third', 'last']);
    expect((await company.task(stuck)).statusReason.code).toBe('no_labels');
  }));

test('an idle company sets no alarm', () =>
  withCompany({}, async (company) => {
    const { run } = await oneRun(company);
    await company.end(run, 'completed');
    company.advance(TTL);
    expect(company.alarmAt).toBe(Number.POSITIVE_INFINITY);
  }));

test('a comment made while a lease had lapsed is not lost when the run resumes', () =>
  withCompany({}, async (company) => {
    const id = company.connect();
    const task = await company.assign(await company.hire());
    const run = await company.runOf(task);
    company.disconnect(id);
    company.advance(60_000);
    await company.call('comments.create', { taskId: task.id, body: { body: 'One more thing' } });
    company.connect({ id, held: [run.id] });
    await company.end(run, 'completed');
    expect(await company.task(task)).toMatchObject({ status: 'in_progress' });
    expect((await company.runOf(task)).id).not.toBe(run.id);
  }));
