import { newId } from '@company-agents/shared/contract/common';
import { isOver } from '@company-agents/shared/contract/workflow-runs';
import { ApiError } from '@company-agents/shared/errors';
import { ancestorsOf } from '@company-agents/shared/workflows/graph';
import { stepRecordId } from '@company-agents/shared/workflows/step-id';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { whyNoRetry } from '../../policy/stopped-work.ts';
import type { StepRow, WorkflowRunRow } from '../../store/tables/workflows.ts';
import {
  getRoutine,
  getWorkflow,
  hasStopped,
  planOf,
  stepsOf,
  writeStep,
  writeWorkflowRun,
} from '../../store/workflows.ts';
import { abandonStep, admitWorkflowRuns, advance } from './engine.ts';

const UNTRIED = { statusReason: null, startedAt: null, finishedAt: null, checkpoint: null, error: null };

/** Has the steps that stopped done again, and with `from` that step and all after it. The rest stand. */
export function retryWorkflowRun(
  ctx: Context,
  run: WorkflowRunRow,
  { from, fresh }: { from?: number; fresh: boolean },
): void {
  const { db } = ctx;
  (run.versionId ? getWorkflow : getRoutine)(db, run.ownerId);
  const plan = planOf(db, run);
  if (from !== undefined && from >= plan.steps.length) {
    throw new ApiError('invalid_request', `That run has no step at index ${from}.`);
  }
  if (!isOver(run.status) && !fresh) {
    throw new ApiError(
      'conflict',
      `That run is ${run.status}. Cancel it first, or move it to another machine with --fresh.`,
    );
  }
  if (run.status === 'done' && from === undefined) {
    throw new ApiError('conflict', 'That run is done. To do part of it again, name a step with --from.');
  }

  const obstacle = whyNoRetry(db, run);
  if (obstacle) throw new ApiError('conflict', `${obstacle.message} Run: company-agents ${obstacle.command}`);

  // With no repository, the files of finished steps stay behind with the workspace.
  const fromStart = fresh && !plan.hasRepository && from === undefined;
  for (const step of stepsOf(db, run.id)) {
    const follows =
      from !== undefined && (step.index === from || ancestorsOf(plan.steps, step.index).has(from));
    if (fromStart || follows || hasStopped(step) || step.status === 'running') reset(ctx, run, step);
  }
  if (fresh) writeWorkflowRun(ctx, run.id, { runnerId: null, workspaceId: newId() });
  audit(ctx, 'workflow_run.retried', run.id, { from: from ?? null, fresh });
  if (isOver(run.status)) {
    writeWorkflowRun(ctx, run.id, {
      status: 'queued',
      statusReason: null,
      coalescedIntoRunId: null,
      finishedAt: null,
    });
    admitWorkflowRuns(ctx, run.ownerId);
  } else {
    advance(ctx, run.id);
  }
}

function reset(ctx: Context, run: WorkflowRunRow, step: StepRow): void {
  abandonStep(ctx, step);
  const attempt = step.attempt + 1;
  writeStep(ctx, step.id, {
    ...UNTRIED,
    status: 'pending',
    attempt,
    id: stepRecordId(run, step.index, attempt),
  });
}
