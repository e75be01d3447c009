import { and, desc, eq, isNotNull, ne } from 'drizzle-orm';
import type { Context } from '../../kernel/context.ts';
import { approvals } from '../../store/tables/approvals.ts';
import { type TaskRow, tasks } from '../../store/tables/tasks.ts';

const NEWEST_ANSWERS = 50;

/** For a brief: what has come of the subtasks and requests of a task's earlier runs. */
export function resultsFor({ db }: Context, task: TaskRow) {
  const { id, title, status, output, error } = tasks;
  const subtasks = task.subtaskCount
    ? db
        .select({ id, title, status, output, error })
        .from(tasks)
        .where(and(eq(tasks.parentId, task.id), eq(tasks.isReview, false)))
        .all()
    : [];
  const asked = and(
    eq(approvals.taskId, task.id),
    isNotNull(approvals.requestedByAgentId),
    ne(approvals.type, 'action'),
  );
  const requests = task.lastRunId
    ? db
        .select({
          id: approvals.id,
          type: approvals.type,
          payload: approvals.payload,
          decision: approvals.decision,
        })
        .from(approvals)
        .where(and(asked, ne(approvals.status, 'cancelled')))
        .orderBy(desc(approvals.seq))
        .limit(NEWEST_ANSWERS)
        .all()
        .reverse()
    : [];
  return { subtasks, requests };
}
