// What machines report of pull requests and issues.
import { isStepId } from '../../../shared/src/workflows/step-id.ts';
import { NOT_POSSIBLE } from '../random.ts';
import { SEALED } from '../wire.ts';
import { agentId, liveRun } from './choices.ts';

/** A task as a poller read it, which is now and then out of date. */
function read({ random, rows }, suits) {
  const task = random.prefer(rows('tasks'), suits);
  return { taskId: task.id, revision: task.revision - (random.chance(0.1) ? 1 : 0) };
}

const hasPullRequest = (task) => task.pull_request_open;

export const forgeMoves = [
  {
    name: 'a run lands as a pull request',
    weight: 3,
    play(world) {
      const run = liveRun(world);
      const pullRequest = world.random.of('open', 'open', 'open', 'open', 'merged', 'closed');
      if (isStepId(run.taskId)) throw NOT_POSSIBLE;
      run.machine.end(run, 'completed', true, { pullRequest, workState: SEALED });
    },
  },
  {
    name: 'an issue becomes a task',
    weight: 1,
    play(world) {
      const body = { id: world.newId(), assigneeAgentId: agentId(world), issue: SEALED };
      world.call(world.people.operator, 'tasks.create', { body });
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
      const { taskId, revision } = read(world, hasPullRequest);
      return { taskId, body: { revision, state: world.random.of('merged', 'closed', 'closed', 'detached') } };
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
