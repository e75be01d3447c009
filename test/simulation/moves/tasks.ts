import { isOpen } from '../tables.ts';
import { SEALED } from '../wire.ts';
import { settingsOf, subtaskOf } from '../work.ts';
import {
  agent,
  agentId,
  agentInRun,
  anyone,
  liveRun,
  newHire,
  newKey,
  newMention,
  ownTaskId,
  person,
  placement,
  taskId,
  tokensOrNull,
  usd,
  usdOrNull,
} from './choices.ts';

const any = () => true;
const isStopped = ({ status }) => status !== 'in_progress';
const needsPerson = ({ status }) => status === 'failed' || status === 'blocked';
const isPending = ({ status }) => status === 'pending';
const someOf = ({ random }, odds, rows) => (rows.length && random.chance(odds) ? [random.pick(rows).id] : []);

function newTask(world, fields) {
  const { random, rows } = world;
  const body = {
    id: world.newId(),
    assigneeAgentId: random.chance(0.95) ? agentId(world) : null,
    priority: random.of('medium', 'medium', 'high'),
    budgetUsd: usdOrNull(world),
    budgetTokens: tokensOrNull(world, 0.1),
    placement: placement(world, 0.06),
    blockedByTaskIds: someOf(world, 0.2, rows('tasks')),
  };
  return { body: { ...body, ...fields } };
}

function delegation(world, caller) {
  const { random, rows } = world;
  const parentId = caller.held?.taskId ?? random.maybeId(0.7, rows('tasks').filter(isOpen));
  const siblings = rows('tasks').filter((task) => parentId && task.parent_id === parentId);
  const body = {
    id: random.maybeId(0.2, siblings) ?? world.newId(),
    parentId,
    assigneeAgentId: agentId(world),
    budgetUsd: random.of(null, null, 0.05, 0.2, 0.75),
    blockedByTaskIds: someOf(world, 0.5, siblings),
    costOwnerTeamId: random.maybeId(0.1, rows('teams')),
    ...subtaskOf(caller.held ? caller.held.shared : settingsOf(world.tables.task(parentId))),
  };
  return { body };
}

const edit = (changes, suits) => (world) => ({ taskId: taskId(world, suits), body: changes(world) });

function comment(world, id, mentionOdds) {
  const { random } = world;
  const mentions = random.chance(mentionOdds) ? [newMention(world, id)] : [];
  const body = { id: world.newId(), reopen: random.chance(0.85), forPeople: random.chance(0.1), mentions };
  return { taskId: id, body };
}

function request(world, { held }) {
  const type = world.random.of('budget_top_up', 'action', 'request', 'question', 'hire_agent');
  const topUp = type === 'budget_top_up' ? { usd: usd(world) } : undefined;
  return { body: { id: world.newId(), type, topUp, taskId: held ? undefined : taskId(world) } };
}

export function decision(world, { id, type }, status, amounts = {}) {
  const hires = type === 'hire_agent' && status === 'approved';
  const hire = hires ? { agent: newHire(world), key: newKey(world) } : undefined;
  return { approvalId: id, body: { status, hire, ...(type === 'budget_top_up' && amounts) } };
}

/** Families take many single moves to grow, so these take several of an agent's steps at once. */
const delegatesAnd = (weight, outcome) => ({
  name: `a run delegates and ends as ${outcome}`,
  weight,
  play(world) {
    const caller = agentInRun(world);
    const ids = [world.newId(), world.newId()].slice(world.random.of(0, 1));
    const bodies = ids.map((id, index) => ({
      id,
      assigneeAgentId: agentId(world),
      blockedByTaskIds: world.random.chance(0.7) ? ids.slice(0, index) : [],
      ...subtaskOf(caller.held.shared),
    }));
    for (const body of bodies) world.call(caller, 'tasks.create', { body });
    caller.held.machine.end(caller.held, outcome);
  },
});

/** A finished task between two open ones, which a stop must reach through. */
function handsDownTwice(world) {
  const { held: top } = agentInRun(world);
  const bodies = [0, 1].map(() => ({ id: world.newId(), assigneeAgentId: agentId(world) }));
  let run = top;
  for (const body of bodies) {
    if (!run) return;
    world.call(run.machine.callerFor(run), 'tasks.create', { body: { ...body, ...subtaskOf(run.shared) } });
    run.machine.end(run, run === top ? 'waiting' : 'completed');
    const awake = world.machines.filter(({ asleep }) => !asleep);
    run = awake.flatMap(({ runs }) => runs).find((each) => each.taskId === body.id);
  }
  if (world.random.chance(0.4)) world.call(world.people.owner, 'tasks.cancel', { taskId: top.taskId });
}

/** The comment is on its way as the run ends, so the agent never sees it. */
function commentComesLate(world) {
  const run = liveRun(world);
  world.call(person(world), 'comments.create', comment(world, run.taskId, 0));
  run.machine.end(run, world.random.of('completed', 'failed', 'crash', 'waiting', 'loop', 'auth'), false);
}

export const taskMoves = [
  { name: 'a run delegates, and its subtask does too', weight: 2, play: handsDownTwice },
  { name: 'somebody comments as a run ends', weight: 2, play: commentComesLate },
  delegatesAnd(4, 'waiting'),
  delegatesAnd(2, 'completed'),
  { route: 'tasks.create', weight: 10, input: (world) => newTask(world) },
  { route: 'tasks.create', weight: 2, input: (world) => newTask(world, { parentId: taskId(world, any) }) },
  { route: 'tasks.create', weight: 7, by: agent, input: delegation },
  { route: 'tasks.cancel', weight: 4, input: (world) => ({ taskId: taskId(world) }) },
  { route: 'tasks.close', weight: 2, input: (world) => ({ taskId: taskId(world, needsPerson) }) },
  {
    route: 'tasks.retry',
    weight: 5,
    input: (world) => ({ taskId: taskId(world, isStopped), body: { fresh: world.random.chance(0.3) } }),
  },
  { route: 'runs.resume', weight: 1, input: ({ random, rows }) => ({ runId: random.pick(rows('runs')).id }) },
  { route: 'tasks.update', weight: 1.5, input: edit(() => ({ description: SEALED })) },
  {
    route: 'tasks.update',
    weight: 2.5,
    input: edit((world) => ({ assigneeAgentId: world.random.chance(0.9) ? agentId(world) : null })),
  },
  { route: 'tasks.update', weight: 1.5, input: edit((world) => ({ budgetUsd: usdOrNull(world, 0.9) })) },
  { route: 'tasks.update', weight: 0.5, input: edit((world) => ({ placement: placement(world, 0.4) })) },
  {
    route: 'tasks.update',
    weight: 2,
    input: edit((world) => ({ blockedByTaskIds: someOf(world, 0.8, world.rows('tasks')) })),
  },
  {
    route: 'tasks.update',
    weight: 2,
    input: edit(
      ({ random }) => ({ status: random.of('todo', 'blocked', 'done', 'failed', 'cancelled') }),
      any,
    ),
  },
  {
    route: 'tasks.update',
    weight: 1.5,
    by: agent,
    input: (world, caller) => ({
      taskId: ownTaskId(world, caller),
      body: { status: world.random.of('blocked', 'done', 'failed', 'cancelled') },
    }),
  },
  { route: 'comments.create', weight: 7, input: (world) => comment(world, taskId(world, any), 0.3) },
  {
    route: 'comments.create',
    weight: 5,
    by: agent,
    input: (world, caller) => comment(world, ownTaskId(world, caller), 0.9),
  },
  {
    route: 'comments.list',
    weight: 1,
    by: agent,
    input: (world, caller) => ({ taskId: ownTaskId(world, caller) }),
  },
  { route: 'approvals.create', weight: 4, by: agentInRun, input: request },
  { route: 'approvals.create', weight: 0.5, by: anyone, input: request },
  {
    route: 'approvals.withdraw',
    weight: 3,
    input: ({ random, rows }) => ({
      approvalId: random.prefer(rows('approvals'), (row) => isPending(row) && row.requested_by_agent_id).id,
    }),
  },
  {
    route: 'approvals.withdraw',
    weight: 4,
    by: agent,
    input: ({ random, rows }, caller) => ({
      approvalId: random.pick(rows('approvals').filter((row) => row.requested_by_agent_id === caller.agentId))
        .id,
    }),
  },
  {
    route: 'approvals.decide',
    weight: 8,
    input(world) {
      const { random, rows } = world;
      const amounts = random.chance(0.3) ? { usd: usd(world) } : {};
      const status = random.of('approved', 'approved', 'rejected');
      return decision(world, random.prefer(rows('approvals'), isPending), status, amounts);
    },
  },
];
