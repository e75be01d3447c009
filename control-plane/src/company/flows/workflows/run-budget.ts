import { and } from 'drizzle-orm';
import { setCap } from '../../changes/caps.ts';
import type { Context, Database } from '../../kernel/context.ts';
import { findCap } from '../../store/caps.ts';
import { IS_OPEN, tasks } from '../../store/tables/tasks.ts';
import type { WorkflowRunRow } from '../../store/tables/workflows.ts';
import { ofWorkflowRun } from '../../store/totals.ts';
import { writeWorkflowRun } from '../../store/workflows.ts';

const capKeyOf = ({ id }: WorkflowRunRow) => ({ scope: 'workflow', scopeId: id, window: 'total' }) as const;

export const openTasksOf = (db: Database, workflowRunId: string) =>
  db
    .select({ id: tasks.id })
    .from(tasks)
    .where(and(ofWorkflowRun(workflowRunId), IS_OPEN))
    .all();

/** Makes the run's budget a cap, which the ledger then applies to each of its steps. */
export function openRunBudget(ctx: Context, run: WorkflowRunRow): void {
  if (run.budgetMicros !== null) setCap(ctx, capKeyOf(run), { micros: run.budgetMicros });
}

export function closeRunBudget(ctx: Context, run: WorkflowRunRow): void {
  const cap = findCap(ctx, run.id, 'total');
  if (!cap) return;

  writeWorkflowRun(ctx, run.id, {
    budgetMicros: cap.capMicros === null ? null : cap.capMicros + cap.topUpMicros,
  });
  setCap(ctx, capKeyOf(run), { micros: null, tokens: null });
}
