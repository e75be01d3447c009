import { isFinished } from '@company-agents/shared/contract/choices';
import { ApiError } from '@company-agents/shared/errors';
import { isStepId } from '@company-agents/shared/workflows/step-id';
import type { Context, Database } from '../kernel/context.ts';
import { profileOf } from '../store/profile.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { findStep, getWorkflowRun, planOf } from '../store/workflows.ts';

export const stepOf = (db: Database, task: TaskRow) =>
  task.workflowRunId ? findStep(db, task.id) : undefined;

/** The workflow run whose workspace a task works in. A routine's task has one of its own. */
export function sharingRunOf(db: Database, task: TaskRow) {
  const step = task.workflowId ? stepOf(db, task) : undefined;
  return step && getWorkflowRun(db, step.workflowRunId);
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

export const maxAttemptsOf = (ctx: Context, task: TaskRow): number =>
  attemptsOfStep(ctx.db, task) ?? profileOf(ctx).settings.maxAttempts;

export function stepHasSetup(db: Database, task: TaskRow): boolean {
  const run = sharingRunOf(db, task);
  return Boolean(run && planOf(db, run).hasSetup);
}
