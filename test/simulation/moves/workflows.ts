import { isUnderWay } from '../tables.ts';
import { SEALED } from '../wire.ts';
import { workFields } from '../work.ts';
import { agentId, idIn, newSettings, usdOrNull } from './choices.ts';

export const WEBHOOK = { kind: 'webhook', signing: 'bearer' };

const policy = ({ random }) => random.of('queue', 'queue', 'skip', 'coalesce');

function triggers({ random }) {
  const cronExpression = random.of('* * * * *', '0 0 * * *');
  const schedule = { kind: 'schedule', cronExpression, catchUp: random.of('latest', 'skip') };
  return random.of([], [], [schedule], [WEBHOOK]);
}

export function newWorkflow(world, id = world.newId()) {
  const { random } = world;
  const steps = Array.from({ length: random.between(1, 3) }, (_, index) => ({
    agentId: random.chance(0.3) ? null : agentId(world),
    needs: index && random.chance(0.5) ? [random.between(0, index - 1)] : [],
    retries: random.of(null, null, 0, 1, 5),
    timeoutSec: random.of(null, null, 60),
    budgetUsd: usdOrNull(world, 0.3),
  }));
  const plan = {
    steps,
    concurrency: { policy: policy(world), limit: random.of(1, 1, 2) },
    budget: { perRun: usdOrNull(world, 0.4), daily: usdOrNull(world, 0.25), monthly: usdOrNull(world, 0.1) },
    timeoutSec: random.of(null, null, 90),
    keep: false,
    hasRepository: random.chance(0.4),
  };
  return { id, versionId: world.newId(), plan, stepIds: steps.map(() => SEALED), triggers: triggers(world) };
}

const routineFields = (world) => ({
  assigneeAgentId: world.random.chance(0.9) ? agentId(world) : null,
  budgetUsd: usdOrNull(world),
  concurrency: policy(world),
  triggers: triggers(world),
  ...workFields(world.random.chance(0.3) ? newSettings(world) : null),
});

export const newRoutine = (world) => ({ id: world.newId(), slug: SEALED, ...routineFields(world) });

const onWorkflow = (world) => ({ workflowId: idIn(world, 'workflows') });
const onRoutine = (world) => ({ routineId: idIn(world, 'routines') });
const onTrigger = (world) => ({ triggerId: idIn(world, 'triggers') });

export const workflowMoves = [
  {
    route: 'workflows.save',
    weight: 1,
    input: (world) => ({
      body: newWorkflow(world, world.random.maybeId(0.6, world.rows('workflows')) ?? undefined),
    }),
  },
  { route: 'workflows.delete', weight: 0.7, input: onWorkflow },
  {
    route: 'workflowRuns.create',
    weight: 5,
    input: (world) => ({ ...onWorkflow(world), body: { id: world.newId() } }),
  },
  {
    route: 'workflowRuns.cancel',
    weight: 2,
    input: ({ random, rows }) => ({ workflowRunId: random.prefer(rows('workflow_runs'), isUnderWay).id }),
  },
  {
    route: 'workflowRuns.retry',
    weight: 2.5,
    input: (world) => ({
      workflowRunId: idIn(world, 'workflow_runs'),
      body: { fresh: world.random.chance(0.4), from: world.random.of(undefined, undefined, 0, 1) },
    }),
  },
  { route: 'routines.create', weight: 0.3, input: (world) => ({ body: newRoutine(world) }) },
  {
    route: 'routines.update',
    weight: 0.5,
    input: (world) => ({ ...onRoutine(world), body: routineFields(world) }),
  },
  { route: 'routines.delete', weight: 0.3, input: onRoutine },
  {
    route: 'routines.run',
    weight: 1.5,
    input: (world) => ({ ...onRoutine(world), body: { id: world.newId() } }),
  },
  {
    route: 'triggers.update',
    weight: 0.3,
    input: (world) => ({ ...onTrigger(world), body: { enabled: world.random.chance(0.6) } }),
  },
  {
    route: 'triggers.rotateSecret',
    weight: 0.2,
    input: ({ random, rows }) => ({ triggerId: random.prefer(rows('triggers'), ({ secret }) => secret).id }),
  },
  // Machines prepare due steps unasked. This is a second machine's answer, which comes too late.
  {
    route: 'steps.prepare',
    weight: 0.4,
    input: (world) => ({
      body: { id: idIn(world, 'workflow_steps'), verdict: world.random.of('skip', 'fail') },
    }),
  },
];
