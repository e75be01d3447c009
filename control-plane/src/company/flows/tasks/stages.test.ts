import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { comment, decide, inboxOf, stateOf } from '../../../../../test/support/company-work.ts';

const work = { repository: 'https://example.test/app.git' };
const JOINS = { work, workPlan: { joinsParent: true } };
const MERGES = { work, workPlan: { queue: 'app' } };
const reviewedBy = ({ id }) => ({ work, workPlan: { reviewerAgentId: id } });

const withTeam = (scenario) =>
  withCompany({ settings: { retryBackoffSec: 0, maxAttempts: 1 } }, async (company) => {
    const [author, reviewer] = [await company.hire(), await company.hire({ name: 'Reviewer' })];
    return scenario(company, { author, reviewer, machine: company.connect({ workRevision: 1 }) });
  });

const update = (company, { id }, body) => company.call('tasks.update', { taskId: id, body });
const retry = (company, { id }) => company.call('tasks.retry', { taskId: id });
const end = async (company, task, outcome, more) => company.end(await company.runOf(task), outcome, more);
const enter = (company, task, stage) => end(company, task, 'completed', { next: { stage } });
const stageOf = async (company, task) =>
  `${(await company.task(task)).stage}: ${await stateOf(company, task)}`;

async function inReview(company, { author, reviewer }) {
  const task = await company.assign(author, reviewedBy(reviewer));
  const reviewTask = { id: crypto.randomUUID(), title: 'Review', description: '', work };
  await end(company, task, 'completed', { next: { stage: 'in_review', reviewTask, lands: true } });
  return [task, reviewTask];
}

test('a landing whose lease lapsed is not resumed while another has the queue', () =>
  withTeam(async (company, { author, machine }) => {
    const [lapsed, urgent] = [
      await company.assign(author, MERGES),
      await company.assign(author, { ...MERGES, priority: 'high' }),
    ];
    for (const task of [lapsed, urgent]) await enter(company, task, 'landing');
    const run = await company.runOf(lapsed);
    company.disconnect(machine);
    company.advance(120_000);
    company.connect({ workRevision: 1 });
    company.connect({ id: machine, workRevision: 1, held: [run.id] });
    expect(await stateOf(company, urgent)).toBe('in_progress');
    expect(await stateOf(company, lapsed)).toBe('todo merge_queue');
  }));

test('a landing that is being stopped keeps its queue, though its task has left it', () =>
  withTeam(async (company, { author }) => {
    const [first, second] = [await company.assign(author, MERGES), await company.assign(author, MERGES)];
    for (const task of [first, second]) await enter(company, task, 'landing');
    await update(company, first, { work, workPlan: {} });
    expect(await stateOf(company, second)).toBe('todo merge_queue');
    await end(company, first, 'kill');
    expect(await stateOf(company, second)).toBe('in_progress');
  }));

test('a lapsed check has no say once a comment has sent the work back to its agent', () =>
  withTeam(async (company, { author, machine }) => {
    const task = await company.assign(author, MERGES);
    await enter(company, task, 'checking');
    const check = await company.runOf(task);
    company.disconnect(machine);
    company.advance(120_000);
    await comment(company, task);
    company.connect({ id: machine, workRevision: 1, held: [check.id] });
    expect((await company.runOf(task)).id).not.toBe(check.id);
    expect(await stageOf(company, task)).toBe('working: in_progress');
  }));

test('a subtask that opens during review has its parent checked again after it', () =>
  withTeam(async (company, team) => {
    const [task, review] = await inReview(company, team);
    const part = await company.assign(team.author, { parentId: task.id, ...JOINS });
    expect(await stageOf(company, task)).toBe('checking: todo waiting_subtasks');
    expect(await stateOf(company, review)).toBe('cancelled cancelled');
    await end(company, part, 'completed');
    expect(await stageOf(company, task)).toBe('checking: in_progress');
  }));

test('a task is never done, or off its repository, with a subtask that is still to join it', () =>
  withTeam(async (company, { author }) => {
    const task = await company.assign(author, MERGES);
    const addPart = () => company.assign(author, { parentId: task.id, ...JOINS });
    const part = await addPart();
    for (const change of [{ status: 'done' }, { work: null, workPlan: null }])
      await expect(update(company, task, change)).rejects.toThrow('task 2 is still to be merged');

    await end(company, part, 'completed');
    await update(company, task, { status: 'done' });
    await expect(retry(company, part)).rejects.toThrow('Task 1 is done');
    await expect(addPart()).rejects.toThrow('Task 1 is done');
  }));

test('no author becomes the reviewer, by taking over the review or by being named after writing a part', () =>
  withTeam(async (company, team) => {
    const [, review] = await inReview(company, team);
    await expect(update(company, review, { assigneeAgentId: team.author.id })).rejects.toThrow(
      'task update 1 --reviewer AGENT',
    );

    const task = await company.assign(team.author, MERGES);
    const part = await company.assign(team.reviewer, { parentId: task.id, ...JOINS });
    await end(company, part, 'completed');
    await update(company, part, { assigneeAgentId: team.author.id });
    await expect(update(company, task, reviewedBy(team.reviewer))).rejects.toThrow('has worked on task 4');
  }));

test('a routine cannot be given to its own reviewer', () =>
  withTeam(async (company, { author, reviewer }) => {
    const create = ({ id }) =>
      company.call('routines.create', {
        body: { title: 'Daily', slug: 'daily', assigneeAgentId: id, ...reviewedBy(reviewer) },
      });
    await expect(create(reviewer)).rejects.toThrow('nobody reviews their own work');
    const change = { routineId: (await create(author)).id, body: { assigneeAgentId: reviewer.id } };
    await expect(company.call('routines.update', change)).rejects.toThrow('nobody reviews their own work');
  }));

test('a review stops when a person marks its task done, and cannot be taken up again', () =>
  withTeam(async (company, team) => {
    const [task, review] = await inReview(company, team);
    await update(company, task, { status: 'done' });
    expect(await stateOf(company, review)).toBe('cancelled parent_ended');
    await expect(retry(company, review)).rejects.toThrow('no longer waits for this review');
  }));

test.each(['failed', 'blocked'])(
  'new settings on a task that %s while landing leave it so, and its retry starts with the check',
  (status) =>
    withTeam(async (company, { author, reviewer }) => {
      const task = await company.assign(author, MERGES);
      await enter(company, task, 'landing');
      await update(company, task, { status });
      await end(company, task, 'kill');
      await update(company, task, reviewedBy(reviewer));
      expect((await company.task(task)).status).toBe(status);
      await retry(company, task);
      expect(await stageOf(company, task)).toBe('checking: in_progress');
    }),
);

test('routines that wait for a newer machine are in the inbox, and hide no other step from an old one', () =>
  withCompany({}, async (company) => {
    const { id: assigneeAgentId } = await company.hire();
    company.connect();
    const start = async (slug, fields) => {
      const body = { title: 'Daily', slug, assigneeAgentId, ...fields };
      return company.call('routines.run', {
        routineId: (await company.call('routines.create', { body })).id,
      });
    };
    const first = await start('first', MERGES);
    for (let more = 0; more < 25; more++) await start(`more-${more}`, MERGES);
    const plain = await start('plain');
    expect(await company.call('steps.due')).toMatchObject([{ workflowRunId: plain.id }]);
    expect(await inboxOf(company)).toEqual([['routine_waiting', first.id]]);
    company.connect({ workRevision: 1 });
    expect(await inboxOf(company)).toEqual([]);
  }));

test('a machine of 0.1.0 is told of a waiting routine that has lost its repository', () =>
  withCompany({}, async (company) => {
    const { id: assigneeAgentId } = await company.hire();
    company.connect();
    const body = { title: 'Daily', slug: 'daily', assigneeAgentId, ...MERGES };
    const { id: routineId } = await company.call('routines.create', { body });
    await company.call('routines.run', { routineId });
    company.frames.length = 0;
    await company.call('routines.update', { routineId, body: { work: null, workPlan: null } });
    expect(JSON.stringify(company.frames)).toContain('steps_due');
  }));

test('a machine that takes no work does not keep a task that the others passed on from being tried again', () =>
  withTeam(async (company, { author }) => {
    company.connect({ workRevision: 1, slots: 0 });
    const task = await company.assign(author, MERGES);
    await end(company, task, 'released', { declined: 'repository_unreachable' });
    expect(await company.task(task)).toMatchObject({
      status: 'blocked',
      statusReason: { code: 'repository_unreachable' },
    });
  }));

test('a retry after a refused landing starts with the check', () =>
  withTeam(async (company, { author }) => {
    const task = await company.assign(author, MERGES);
    await enter(company, task, 'landing');
    await end(company, task, 'refused');
    expect((await company.task(task)).statusReason.message).toContain('landed nothing');
    await retry(company, task);
    expect(await stageOf(company, task)).toBe('checking: in_progress');
  }));

test('a review that finds the budget spent asks for its share again', () =>
  withTeam(async (company, { author, reviewer }) => {
    const task = await company.assign(author, { ...reviewedBy(reviewer), budgetUsd: 1 });
    await company.spend(await company.runOf(task), 1_000_000);
    const reviewTask = { id: crypto.randomUUID(), title: 'Review', description: '', work };
    await end(company, task, 'completed', { next: { stage: 'in_review', reviewTask, lands: true } });
    const [request] = await company.call('approvals.list', { query: { status: 'pending' } });
    expect(request.topUp.usd).toBe(0.2);
    await decide(company, request.id, true);
    expect(await stateOf(company, reviewTask)).toBe('in_progress');
  }));
