import { isOver, type newWorkflowRun } from '@company-agents/shared/contract/workflow-runs';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { dataOf } from '../flows/workflows/brief.ts';
import { finishRun } from '../flows/workflows/engine.ts';
import { retryRun } from '../flows/workflows/retry.ts';
import { startRun } from '../flows/workflows/start.ts';
import type { Context, Database, Handlers } from '../kernel/context.ts';
import { equalsIfGiven, findById, getByPrefix, listPage } from '../kernel/records.ts';
import { workflowRuns } from '../store/tables/workflows.ts';
import { getRoutine, getWorkflow, runsWith } from '../store/workflows.ts';
import { runDetail, runViewer, withoutContent } from './workflow-run-view.ts';

const getRun = (db: Database, ref: string) => getByPrefix(db, workflowRuns, ref, 'workflow run');

export const workflowRunHandlers = {
  'workflowRuns.create': (ctx, { params, body }) =>
    runByRequest(ctx, getWorkflow(ctx.db, params.workflowId).id, body),

  'routines.run': (ctx, { params, body }) => runByRequest(ctx, getRoutine(ctx.db, params.routineId).id, body),

  'workflowRuns.list'(ctx, { query }) {
    const filters = [
      equalsIfGiven(workflowRuns.ownerId, query.workflowId),
      equalsIfGiven(workflowRuns.ownerId, query.routineId),
      equalsIfGiven(workflowRuns.status, query.status),
    ];
    return listPage(ctx.db, workflowRuns, query, 'newest first', ...filters)
      .map(runViewer(ctx))
      .map(withoutContent);
  },

  'workflowRuns.get': (ctx, { params }) => runDetail(ctx, getRun(ctx.db, params.workflowRunId).id),

  'workflowRuns.delivery'({ db }, { params }) {
    const { id } = getRun(db, params.workflowRunId);
    const body = dataOf(db, id)?.sealedBody;
    if (!body) throw new ApiError('not_found', 'No webhook started that run.');
    return { workflowRunId: id, body };
  },

  'workflowRuns.cancel'(ctx, { params }) {
    const run = getRun(ctx.db, params.workflowRunId);
    if (!isOver(run.status))
      finishRun(ctx, run, 'cancelled', { code: 'cancelled', message: 'A person cancelled it.' });
    else if (run.status !== 'cancelled') throw new ApiError('conflict', `That run is already ${run.status}.`);
    return runDetail(ctx, run.id);
  },

  'workflowRuns.retry'(ctx, { params, body }) {
    const run = getRun(ctx.db, params.workflowRunId);
    retryRun(ctx, run, body);
    return runDetail(ctx, run.id);
  },
} satisfies Partial<Handlers>;

function runByRequest(
  ctx: Context,
  ownerId: string,
  { id, source, keep, ...data }: Wire<typeof newWorkflowRun>,
) {
  if (!findById(ctx.db, workflowRuns, id)) startRun(ctx, ownerId, { id, source, keep, data });
  return runDetail(ctx, id);
}

/** Queued runs go first, so that none starts in the room that the others leave. */
export function cancelRunsOf(ctx: Context, ownerId: string): void {
  for (const run of [...runsWith(ctx.db, ownerId, 'queued'), ...runsWith(ctx.db, ownerId, 'running')]) {
    finishRun(ctx, run, 'cancelled', { code: 'deleted', message: 'What it was a run of was deleted.' });
  }
}
