// Where tasks, leases and approvals meet workflows. Each returns at once for a task that is no step.

import { newId, type Reason } from '@company-agents/shared/contract/common';
import { isFinished } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import { isStepId } from '@company-agents/shared/workflows/step-id';
import { askForDeliveryKey } from '../changes/delivery-keys.ts';
import { findRunner } from '../changes/runners.ts';
import { stepBriefFor } from '../flows/workflows/brief.ts';
import { settleStep } from '../flows/workflows/engine.ts';
import { dueSteps } from '../flows/workflows/prepare.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Database } from '../kernel/context.ts';
import type { ApprovalRow } from '../store/tables/approvals.ts';
import type { RunnerRow } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { findStep, getWorkflowRun, planOf, stepsOf, writeWorkflowRun } from '../store/workflows.ts';
import type { Floor } from './capacity.ts';
import { route } from './routing.ts';

const stepOf = (db: Database, task: TaskRow) => (task.workflowRunId ? findStep(db, task.id) : undefined);

/** The workflow run whose workspace a task works in. A routine's task has one of its own. */
function sharingRunOf(db: Database, task: TaskRow) {
  const step = task.workflowId ? stepOf(db, task) : undefined;
  return step && getWorkflowRun(db, step.workflowRunId);
}

export function onStepTaskFinished(
  ctx: Context,
  task: TaskRow,
  status: 'done' | 'failed' | 'cancelled',
  statusReason: Reason | null,
): void {
  const step = stepOf(ctx.db, task);
  if (step?.status === 'running') settleStep(ctx, step, status, { statusReason });
}

export function onGateDecided(ctx: Context, { id, status }: ApprovalRow): void {
  const step = findStep(ctx.db, id);
  if (step?.status !== 'waiting') return;
  if (status === 'approved') settleStep(ctx, step, 'done');
  else
    settleStep(ctx, step, 'failed', {
      statusReason: { code: 'gate_rejected', message: 'A person said no at the gate.' },
    });
}

export function onRunnerGreeted(ctx: Context, runnerId: string): void {
  if (dueSteps(ctx.db, 1).length) ctx.effects.send(runnerId, { type: 'steps_due' });
  askForDeliveryKey(ctx, [runnerId]);
}

/** How many attempts a step's `retries` give its task, if it has any. */
export function attemptsOfStep(db: Database, task: TaskRow): number | undefined {
  const step = stepOf(db, task);
  const retries = step && planOf(db, getWorkflowRun(db, step.workflowRunId)).steps[step.index]?.retries;
  return typeof retries === 'number' ? retries + 1 : undefined;
}

export function refuseRetryOfStep(db: Database, task: TaskRow): void {
  const run = isFinished(task.status) && sharingRunOf(db, task);
  if (!run) return;
  const remedy = `company-agents workflow retry ${run.id.slice(0, 8)}`;
  throw new ApiError('conflict', `Task ${task.seq} is a step of a workflow. To do it again, run: ${remedy}`);
}

export function refuseStepId(id: string): void {
  if (isStepId(id))
    throw new ApiError('invalid_request', `id: ${id} has the form that is kept for workflow steps.`);
}

/** Only a run that ends by itself has its work merged and pushed. */
export function refuseDoneUnderStep(db: Database, task: TaskRow): void {
  if (!task.activeRunId || !sharingRunOf(db, task)) return;
  throw new ApiError(
    'conflict',
    `Task ${task.seq} is a running step of a workflow. Only its agent can complete it.`,
  );
}

/** As `route`, but a step goes to the machine that has its run's workspace. */
export function routeStep(ctx: Context, floor: Floor, task: TaskRow, agent: AgentRow): RunnerRow | Reason {
  const run = sharingRunOf(ctx.db, task);
  if (!run?.runnerId) return route(ctx, floor, task, agent);
  const siblings = floor.runs.filter(({ workflowRunId }) => workflowRunId === run.id);
  if (siblings.some(({ stopping }) => stopping)) {
    return { code: 'stopping', message: 'An earlier step is still being stopped.' };
  }
  const atHome = route(ctx, floor, { ...task, workspaceRunnerId: run.runnerId }, agent);
  if (!('code' in atHome)) return atHome;
  const home = findRunner(ctx.db, run.runnerId);
  if (atHome.code === 'no_slot' && home?.offer.slots) return atHome;

  // All that its finished steps did is on the branch, so another machine can go on from there.
  const allPushed = planOf(ctx.db, run).hasRepository;
  // A machine that handed back the very first step has nothing of the run.
  const neverBegun =
    /^no_(service|slot)$/.test(atHome.code) && !stepsOf(ctx.db, run.id).some(({ checkpoint }) => checkpoint);
  if ((allPushed || neverBegun) && !siblings.length && !task.workspaceRunnerId)
    return route(ctx, floor, task, agent);
  const offline = atHome.code === 'workspace_offline' || atHome.code === 'no_runner';
  const trouble = offline ? 'which is offline' : `which cannot take this step (${atHome.code})`;
  const remedy = `To restart it elsewhere, run: company-agents workflow retry ${run.id.slice(0, 8)} --fresh`;
  return {
    code: offline ? 'workspace_offline' : 'workspace_unfit',
    message: `Its run's workspace is on ${home?.offer.name ?? run.runnerId}, ${trouble}. ${remedy}`,
  };
}

/** Notes which machine has the run's workspace from now on, and answers with the step's part of the grant. */
export function grantStep(ctx: Context, task: TaskRow, runnerId: string) {
  const run = sharingRunOf(ctx.db, task);
  if (run && run.runnerId !== runnerId) {
    writeWorkflowRun(ctx, run.id, { runnerId, workspaceId: run.runnerId ? newId() : run.workspaceId });
    if (run.runnerId) audit(ctx, 'workflow_run.moved', run.id, { from: run.runnerId, to: runnerId });
  }
  const step = stepOf(ctx.db, task);
  return step && stepBriefFor(ctx.db, step);
}
