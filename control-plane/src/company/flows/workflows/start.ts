import { ApiError } from '@company-agents/shared/errors';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { authorOf } from '../../kernel/actors.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { type WorkflowRunRow, workflowRunData, workflowRuns } from '../../store/tables/workflows.ts';
import {
  countWorkflowRuns,
  currentOwner,
  planOf,
  workflowRunsWith,
  writeWorkflowRun,
} from '../../store/workflows.ts';
import { admitWorkflowRuns } from './engine.ts';

export type Firing = Pick<WorkflowRunRow, 'id' | 'source'> &
  Partial<Pick<WorkflowRunRow, 'triggerId' | 'event' | 'firedAt' | 'keep'>> & {
    data?: Omit<typeof workflowRunData.$inferInsert, 'id'>;
  };

export const queueIsFull = ({ db }: Context, ownerId: string): boolean =>
  countWorkflowRuns(db, ownerId, 'queued') >= WORKFLOW_LIMITS.queuedRuns;

/** Every trigger ends here: it records a run of the newest version, and applies the concurrency policy. */
export function startWorkflowRun(ctx: Context, ownerId: string, { data, ...firing }: Firing): void {
  const { db, now } = ctx;
  if (queueIsFull(ctx, ownerId)) {
    throw new ApiError(
      'rate_limited',
      `${WORKFLOW_LIMITS.queuedRuns} runs are queued already, which is the limit.`,
    );
  }
  const owner = currentOwner(db, ownerId);
  const { concurrency, budget, keep } = planOf(db, owner);
  const skipped =
    concurrency.policy === 'skip' && countWorkflowRuns(db, ownerId, 'running') >= concurrency.limit;
  if (concurrency.policy === 'coalesce') supersedeQueued(ctx, ownerId, firing.id);

  db.insert(workflowRuns)
    .values({
      ...firing,
      ...owner,
      status: skipped ? 'skipped' : 'queued',
      statusReason: skipped ? { code: 'concurrency', message: 'An earlier run was still under way.' } : null,
      finishedAt: skipped ? now : null,
      firedAt: firing.firedAt ?? now,
      workspaceId: firing.id,
      keep: keep || firing.keep,
      budgetMicros: budget.perRun === null ? null : usdToMicros(budget.perRun),
      createdBy: authorOf(ctx.actor),
      createdAt: now,
    })
    .run();
  if (data)
    db.insert(workflowRunData)
      .values({ id: firing.id, ...data })
      .run();
  audit(ctx, `workflow_run.${skipped ? 'skipped' : 'created'}`, firing.id, {
    ownerId,
    source: firing.source,
  });
  admitWorkflowRuns(ctx, ownerId);
}

function supersedeQueued(ctx: Context, ownerId: string, coalescedIntoRunId: string): void {
  const statusReason = { code: 'concurrency', message: 'A later run took its place in the queue.' };
  for (const { id } of workflowRunsWith(ctx.db, ownerId, 'queued')) {
    writeWorkflowRun(ctx, id, { status: 'coalesced', statusReason, coalescedIntoRunId, finishedAt: ctx.now });
    audit(ctx, 'workflow_run.coalesced', id, { into: coalescedIntoRunId });
  }
}
