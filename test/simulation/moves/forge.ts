// What machines report of pull requests and issues.
import { open, SEALED, seal } from '../wire.ts';
import { workFields } from '../work.ts';
import { agentId, liveRun } from './choices.ts';

/** A task as a poller read it, which is now and then out of date. */
function read({ random, rows }, suits) {
  const task = random.prefer(rows('tasks'), suits);
  return { task, taskId: task.id, revision: task.revision - (random.chance(0.1) ? 1 : 0) };
}

const opensPullRequest = ({ stage, settings }) =>
  stage === 'landing' && settings.land === 'pr' && !settings.into;
const hasPullRequest = (task) => task.pull_request_open;

/** Makes a task of an issue, and ends its first `steps` runs. The second opens its pull request. */
function takeIssue(world, steps) {
  const id = world.newId();
  const body = {
    id,
    assigneeAgentId: agentId(world),
    issue: SEALED,
    ...workFields({ repository: 'app', land: 'pr' }),
  };
  world.call(world.people.operator, 'tasks.create', { body });
  for (let step = 0; step < steps; step++) {
    const run = world.machines
      .flatMap(({ asleep, runs }) => (asleep ? [] : runs))
      .find(({ taskId }) => taskId === id);
    run?.machine.end(run, 'completed', true, opensPullRequest(run) ? { pullRequest: 'open' } : {});
  }
}

export const forgeMoves = [
  {
    name: 'a run lands as a pull request',
    weight: 3,
    play(world) {
      const run = liveRun(world, opensPullRequest);
      run.machine.end(run, 'completed', true, {
        pullRequest: world.random.of('open', 'open', 'merged', 'closed'),
      });
    },
  },
  {
    name: 'an issue becomes a task, and goes some of the way to a pull request',
    weight: 2,
    play(world) {
      takeIssue(world, world.random.of(0, 1, 2, 2));
    },
  },
  {
    route: 'forge.feedback',
    weight: 2,
    input(world) {
      const { random, rows } = world;
      const comments = [0, 1].map(() => ({
        id: random.maybeId(0.2, rows('comments')) ?? world.newId(),
        asksForWork: random.chance(0.7),
      }));
      return { taskId: read(world, hasPullRequest).taskId, body: { comments } };
    },
  },
  {
    route: 'forge.settle',
    weight: 1.5,
    input(world) {
      // Few histories get as far as a pull request by chance.
      if (!world.rows('tasks').some(hasPullRequest)) takeIssue(world, 2);
      const { task, taskId, revision } = read(world, hasPullRequest);
      const state = world.random.of('merged', 'closed', 'closed', 'detached');
      const before = open(task.work_state);
      const landed = state === 'merged' || (task.status === 'done' && state === 'detached');
      return { taskId, body: { revision, state, workState: before && seal({ ...before, landed }) } };
    },
  },
  {
    route: 'forge.outcome',
    weight: 0.5,
    input(world) {
      const { taskId, revision } = read(world, (task) => task.outcome_owed);
      return { taskId, body: { revision, step: world.random.of('claim', 'release', 'posted') } };
    },
  },
];
