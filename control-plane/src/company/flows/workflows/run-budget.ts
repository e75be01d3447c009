import { and, eq, sql } from 'drizzle-orm';
import { saveCap, setCap } from '../../changes/caps.ts';
import type { Context, Database } from '../../kernel/context.ts';
import { findCap } from '../../store/caps.ts';
import { IS_OPEN, tasks } from '../../store/tables/tasks.ts';
import type { WorkflowRunRow } from '../../store/tables/workflows.ts';
import { sumOf } from '../../store/totals.ts';
import { writeWorkflowRun } from '../../store/workflows.ts';

const capKeyOf = ({ id }: WorkflowRunRow) => ({ scope: 'workflow', scopeId: id, window: 'total' }) as const;

const ofRun = (id: string) => and(eq(tasks.workflowRunId, id), sql`${tasks.workflowRunId} is not null`);

/** What all of a run's tasks have cost, those of earlier attempts included. */
export function spentBy(db: Database, workflowRunId: string): number {
  return (
    db
      .select({ micros: sumOf(tasks.spentMicros) })
      .from(tasks)
      .where(ofRun(workflowRunId))
      .get()?.micros ?? 0
  );
}

export const openTasksOf = (db: Database, workflowRunId: string) =>
  db
    .select({ id: tasks.id })
    .from(tasks)
    .where(and(ofRun(workflowRunId), IS_OPEN))
    .all();

/** Makes the run's budget a cap, which the ledger then applies to each of its steps. */
export function openRunBudget(ctx: Context, run: WorkflowRunRow): void {
  if (run.budgetMicros === null) return;
  const cap = setCap(ctx, capKeyOf(run), { micros: run.budgetMicros });
  const spentMicros = spentBy(ctx.db, run.id);
  if (spentMicros) saveCap(ctx, { ...(findCap(ctx, run.id, 'total') ?? cap), spentMicros });
}

export function closeRunBudget(ctx: Context, run: WorkflowRunRow): void {
  const cap = findCap(ctx, run.id, 'total');
  if (!cap) return;

  writeWorkflowRun(ctx, run.id, {
    budgetMicros: cap.capMicros === null ? null : cap.capMicros + cap.topUpMicros,
  });
  setCap(ctx, capKeyOf(run), { micros: null, tokens: null });
}
