import { isOver, type newWorkflowRun } from '@company-agents/shared/contract/workflow-runs';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { stopWork } from '../flows/tasks/finish.ts';
import { finishWorkflowRun } from '../flows/workflows/engine.ts';
import { retryWorkflowRun } from '../flows/workflows/retry.ts';
import { openTasksOf } from '../flows/workflows/run-budget.ts';
import { startWorkflowRun } from '../flows/workflows/start.ts';
import type { Context, Database } from '../kernel/context.ts';
import { equalsIfGiven, findById, getByPrefix, listPage } from '../kernel/records.ts';
import { workflowRuns } from '../store/tables/workflows.ts';
import { dataOf, getRoutine, getWorkflow } from '../store/workflows.ts';
import type { Handlers } from './route-handlers.ts';
import { viewWorkflowRun, withoutContent, workflowRunViewer } from './workflow-run-view.ts';

const workflowRunByRef = (db: Database, ref: string) => getByPrefix(db, workflowRuns, ref, 'workflow run');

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
      .map(workflowRunViewer(ctx))
      .map(withoutContent);
  },

  'workflowRuns.get': (ctx, { params }) =>
    viewWorkflowRun(ctx, workflowRunByRef(ctx.db, params.workflowRunId).id),

  'workflowRuns.delivery'({ db }, { params }) {
    const { id } = workflowRunByRef(db, params.workflowRunId);
    const body = dataOf(db, id)?.sealedBody;
    if (!body) throw new ApiError('not_found', 'No webhook started that run.');
    return { workflowRunId: id, body };
  },

  'workflowRuns.cancel'(ctx, { params }) {
    const run = workflowRunByRef(ctx.db, params.workflowRunId);
    const reason = { code: 'cancelled', message: 'A person cancelled it.' };
    if (!isOver(run.status)) finishWorkflowRun(ctx, run, 'cancelled', reason);
    else if (!stopWork(ctx, openTasksOf(ctx.db, run.id), reason) && run.status !== 'cancelled')
      throw new ApiError('conflict', `That run is already ${run.status}.`);
    return viewWorkflowRun(ctx, run.id);
  },

  'workflowRuns.retry'(ctx, { params, body }) {
    const run = workflowRunByRef(ctx.db, params.workflowRunId);
    retryWorkflowRun(ctx, run, body);
    return viewWorkflowRun(ctx, run.id);
  },
} satisfies Partial<Handlers>;

function runByRequest(
  ctx: Context,
  ownerId: string,
  { id, source, keep, ...data }: Wire<typeof newWorkflowRun>,
) {
  if (!findById(ctx.db, workflowRuns, id)) startWorkflowRun(ctx, ownerId, { id, source, keep, data });
  return viewWorkflowRun(ctx, id);
}
