import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { inboxOf, stateOf } from '../../../../../test/support/company-work.ts';

const workState = {
  version: 1,
  repository: 'github.com/acme/app',
  base: 'main',
  baseCommit: 'a'.repeat(40),
  branch: null,
  commit: null,
  fencingToken: 1,
};
const issue = { url: 'https://github.com/acme/app/issues/1', repository: workState.repository, number: 1 };
const CONFLICT = { code: 'conflict' };

/** A task from an issue that is done, with its pull request open. */
const withPullRequest = (scenario) =>
  withCompany({ settings: { maxRounds: 1 } }, async (company) => {
    company.connect({ forge: 'idle', workRevision: 1 });
    const agent = await company.hire();
    const task = await company.assign(agent, { issue, budgetUsd: 1 });
    const taskId = task.id;
    const land = async (pullRequest = 'open') =>
      company.end(await company.runOf(task), 'completed', { pullRequest, workState });
    const followed = async () => (await company.call('forge.tasks'))[0];
    const say = (...ids) =>
      company.call('forge.feedback', {
        taskId,
        body: { comments: ids.map((id) => ({ id, body: 'Mend it', asksForWork: true })) },
      });
    const settle = (revision, state) =>
      company.call('forge.settle', { taskId, body: { revision, state, workState } });
    await land();
    return scenario({ company, agent, task, land, followed, say, settle });
  });

test('feedback counts once however often it is sent, and uses a round', () =>
  withPullRequest(async ({ company, task, land, say }) => {
    const ids = [crypto.randomUUID(), crypto.randomUUID()];
    expect(await company.running()).toEqual([]);
    await say(...ids);
    expect(await stateOf(company, task)).toBe('in_progress');
    await land();
    await say(...ids);
    expect(await stateOf(company, task)).toBe('done');
    await say(crypto.randomUUID());
    expect(await stateOf(company, task)).toBe('blocked rework_limit');
    await say(crypto.randomUUID());
    expect(await stateOf(company, task)).toBe('blocked rework_limit');
  }));

test("rework is paid from what is left of the task's budget", () =>
  withPullRequest(async ({ company, task, land, say }) => {
    await company.call('tasks.retry', { taskId: task.id });
    await company.spend(await company.runOf(task), 1_000_000);
    await land();
    await say(crypto.randomUUID());
    expect(await stateOf(company, task)).toBe('blocked budget_task');
  }));

test.each([
  ['done', undefined],
  ['blocked budget_task', 'Add a flag too'],
])('after a merge, rework that waited for money is %s if the comment on its task is: %s', (state, body) =>
  withPullRequest(async ({ company, task, land, followed, say, settle }) => {
    await company.call('tasks.retry', { taskId: task.id });
    await company.spend(await company.runOf(task), 1_000_000);
    await land();
    await say(crypto.randomUUID());
    if (body) await company.call('comments.create', { taskId: task.id, body: { body } });
    await say(crypto.randomUUID());
    await settle((await followed()).revision, 'merged');
    expect(await stateOf(company, task)).toBe(state);
    expect(await inboxOf(company)).toHaveLength(body ? 1 : 0);
  }),
);

test('a merge ends a task that is out of rounds, whatever else was said on its pull request', () =>
  withPullRequest(async ({ company, task, land, followed, say, settle }) => {
    await say(crypto.randomUUID());
    await land();
    await say(crypto.randomUUID());
    await say(crypto.randomUUID());
    await settle((await followed()).revision, 'merged');
    expect(await stateOf(company, task)).toBe('done');
  }));

test('feedback for a terminated agent puts the task in the inbox', () =>
  withPullRequest(async ({ company, agent, task, say }) => {
    await company.call('agents.terminate', { agentId: agent.id });
    await say(crypto.randomUUID());
    expect(await inboxOf(company)).toEqual([['task_waiting', task.id]]);
  }));

test('a state that was read before a run is refused, during the run and after it', () =>
  withPullRequest(async ({ company, task, land, followed, say, settle }) => {
    const { revision } = await followed();
    await say(crypto.randomUUID());
    await expect(settle(revision, 'closed')).rejects.toMatchObject(CONFLICT);
    await land();
    await expect(settle(revision, 'closed')).rejects.toMatchObject(CONFLICT);
    await settle((await followed()).revision, 'closed');
    expect(await stateOf(company, task)).toBe('blocked pull_request_closed');
  }));

test('work that finds its pull request closed is not done, and starts nothing that waits for it', () =>
  withPullRequest(async ({ company, agent, task, land, say }) => {
    await say(crypto.randomUUID());
    const next = await company.assign(agent, { blockedByTaskIds: [task.id] });
    await land('closed');
    expect(await stateOf(company, task)).toBe('blocked pull_request_closed');
    expect(await stateOf(company, next)).toBe('todo waiting_blockers');
  }));

test("one machine at a time posts an outcome, and a dead one's turn ends", () =>
  withPullRequest(async ({ company, task, followed, settle }) => {
    const step = (step, revision, deviceId) =>
      company.call('forge.outcome', { taskId: task.id, body: { revision, step } }, { deviceId });
    const [ada, bob] = [crypto.randomUUID(), crypto.randomUUID()];
    const { revision } = await followed();
    await step('claim', revision, ada);
    await expect(step('claim', revision, bob)).rejects.toMatchObject(CONFLICT);
    company.advance(5 * 60_000);
    await step('claim', revision, bob);
    await settle(revision, 'merged');
    await step('posted', revision, bob);

    const newer = await followed();
    expect(newer).toMatchObject({ outcomeOwed: true, pullRequestOpen: false });
    await step('claim', newer.revision, ada);
    await step('posted', newer.revision, ada);
    expect(await followed()).toBeUndefined();
  }));

test('only a machine that can poll is called, and only while there is something to follow', async () => {
  const called = ({ frames }, id) =>
    frames.some(({ runnerId, frame }) => runnerId === id && frame.type === 'forge_due');
  await withCompany({}, (company) => expect(called(company, company.connect({ forge: 'idle' }))).toBe(false));
  await withPullRequest(({ company }) => {
    expect([{ forge: 'idle' }, {}].map((offer) => called(company, company.connect(offer)))).toEqual([
      true,
      false,
    ]);
  });
});

test('a machine with no token is in the inbox only while no other has one', () =>
  withPullRequest(async ({ company }) => {
    const lacking = company.connect({ forge: 'lacking' });
    expect(await inboxOf(company)).toEqual([['github_token', lacking]]);
    company.connect({ forge: 'ok' });
    expect(await inboxOf(company)).toEqual([]);
  }));
