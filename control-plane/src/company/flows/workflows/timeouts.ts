import { asc, isNotNull } from 'drizzle-orm';
import type { Context } from '../../kernel/context.ts';
import { workflowRuns, workflowSteps } from '../../store/tables/workflows.ts';
import { finishWorkflowRun, settleStep } from './engine.ts';

/** Ends the gates and runs whose time is up. An agent step's limit is kept by its runner. */
export function timeOutWorkflows(ctx: Context): void {
  const first = <Table extends typeof workflowRuns | typeof workflowSteps>(table: Table) => {
    const waiting = ctx.db.select().from(table).where(isNotNull(table.deadlineAt));
    const row = waiting.orderBy(asc(table.deadlineAt)).limit(1).get() as Table['$inferSelect'] | undefined;
    if (!row?.deadlineAt || row.deadlineAt <= ctx.now) return row;
    ctx.effects.wakeAt(row.deadlineAt);
    return undefined;
  };
  for (let step = first(workflowSteps); step; step = first(workflowSteps)) {
    settleStep(ctx, step, 'failed', {
      statusReason: { code: 'timeout', message: 'Nobody answered the gate in time.' },
    });
  }
  for (let run = first(workflowRuns); run; run = first(workflowRuns)) {
    finishWorkflowRun(ctx, run, 'failed', {
      code: 'timeout',
      message: "It ran past the workflow's timeout.",
    });
  }
}
