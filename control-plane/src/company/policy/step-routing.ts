import type { Context } from '../kernel/context.ts';
import { findRunner } from '../store/runners.ts';
import type { RunnerRow } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { planOf, stepsOf } from '../store/workflows.ts';
import type { CapacitySnapshot } from './capacity.ts';
import { route } from './routing.ts';
import { sharingRunOf } from './steps.ts';
import type { WaitReason } from './wait-reasons.ts';

/** As `route`, but a step goes to the machine that has its run's workspace. */
export function routeStep(
  ctx: Context,
  capacity: CapacitySnapshot,
  task: TaskRow,
  agent: AgentRow,
): RunnerRow | WaitReason {
  const run = sharingRunOf(ctx.db, task);
  if (!run?.runnerId) return route(ctx, capacity, task, agent);
  const siblings = capacity.runs.filter(({ workflowRunId }) => workflowRunId === run.id);
  if (siblings.some(({ stopping }) => stopping)) {
    return { code: 'stopping', message: 'An earlier step is still being stopped.' };
  }
  const atHome = route(ctx, capacity, { ...task, workspaceRunnerId: run.runnerId }, agent);
  if (!('code' in atHome)) return atHome;
  const home = findRunner(ctx.db, run.runnerId);
  if (atHome.code === 'no_slot' && home?.offer.slots) return atHome;

  // All that its finished steps did is on the branch, so another machine can go on from there.
  const allPushed = planOf(ctx.db, run).hasRepository;
  // A machine that handed back the very first step has nothing of the run.
  const neverBegun =
    (atHome.code === 'no_service' || atHome.code === 'no_slot') &&
    !stepsOf(ctx.db, run.id).some(({ checkpoint }) => checkpoint);
  if ((allPushed || neverBegun) && !siblings.length && !task.workspaceRunnerId)
    return route(ctx, capacity, task, agent);
  const offline = atHome.code === 'workspace_offline' || atHome.code === 'no_runner';
  const trouble = offline ? 'which is offline' : `which cannot take this step (${atHome.code})`;
  const remedy = `To restart it elsewhere, run: company-agents workflow retry ${run.id.slice(0, 8)} --fresh`;
  return {
    code: offline ? 'workspace_offline' : 'workspace_unfit',
    message: `Its run's workspace is on ${home?.offer.name ?? run.runnerId}, ${trouble}. ${remedy}`,
  };
}
