import type { Context } from '../kernel/context.ts';
import { findRunner } from '../store/runners.ts';
import type { RunnerRow } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { planOf, stepsOf } from '../store/workflows.ts';
import type { CapacitySnapshot } from './capacity.ts';
import { lackOf, lastingRequirements, passingRequirements, pinOf } from './requirements.ts';
import { route, routeHome } from './routing.ts';
import { sharingRunOf } from './steps.ts';
import type { WaitReason } from './wait-reasons.ts';

/** As `route`, but a step goes to the machine that has its workflow run's workspace. */
export function routeStep(
  ctx: Context,
  capacity: CapacitySnapshot,
  task: TaskRow,
  agent: AgentRow,
): RunnerRow | WaitReason {
  const run = sharingRunOf(ctx.db, task);
  const home = run?.runnerId && findRunner(ctx.db, run.runnerId);
  if (!run || !home) return route(ctx, capacity, task, agent);
  const siblings = capacity.runs.filter(({ workflowRunId }) => workflowRunId === run.id);
  if (siblings.some(({ stopping }) => stopping))
    return { code: 'stopping', message: 'An earlier step is still being stopped.' };
  const lasting = lastingRequirements(ctx, task, agent);
  const remedy = `To restart the workflow run elsewhere, run: company-agents workflow retry ${run.id.slice(0, 8)} --fresh`;
  const atHome = routeHome(capacity, home, lasting, passingRequirements(capacity, task, agent), remedy);
  if (!('code' in atHome) || (atHome.code === 'no_slot' && home.offer.slots)) return atHome;

  // All that its finished steps did is on the branch, so another machine can go on from there.
  const allPushed = planOf(ctx.db, run).hasRepository;
  // A machine that handed back the very first step has nothing of the run.
  const handedBack =
    atHome.code === 'no_slot' ||
    (atHome.code === 'workspace_unfit' &&
      (!home.offer.slots || task.declined?.[home.id] || lackOf(home, agent)));
  const neverBegun = handedBack && !stepsOf(ctx.db, run.id).some(({ checkpoint }) => checkpoint);
  return (allPushed || neverBegun) && !siblings.length && !task.workspaceRunnerId
    ? route(ctx, capacity, task, agent)
    : (whyPinnedElsewhere(ctx, task, agent, home) ?? atHome);
}

/** Starting afresh does not help such a step, since the earlier steps may go to the same machine again. */
function whyPinnedElsewhere(
  ctx: Context,
  task: TaskRow,
  agent: AgentRow,
  home: RunnerRow,
): WaitReason | undefined {
  const pin = pinOf(task, agent);
  if (!pin || pin === home.id) return undefined;
  const machine = findRunner(ctx.db, pin)?.offer.name ?? pin;
  const [who, update] = task.placement.runnerId
    ? ['It', `task update ${task.seq}`]
    : [agent.slug, `agent update ${agent.slug}`];
  return {
    code: 'pinned_elsewhere',
    message: `${who} is pinned to ${machine}, but the steps of this workflow run share a workspace on ${home.offer.name}. To let it run there: company-agents ${update} --pin none`,
  };
}
