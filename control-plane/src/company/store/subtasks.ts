import { isFinished } from '@company-agents/shared/contract/choices';
import { eq, or, sql } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { prepared } from '../kernel/statements.ts';
import { type TaskRow, tasks } from './tables/tasks.ts';
import { getTask, touchTask } from './tasks.ts';

type Payer = Pick<TaskRow, 'id' | 'paysForOthers'>;
type Parent = Pick<TaskRow, 'id' | 'subtaskCount'>;

const SUMMARY = {
  id: tasks.id,
  seq: tasks.seq,
  status: tasks.status,
  subtaskCount: tasks.subtaskCount,
  assigneeAgentId: tasks.assigneeAgentId,
  activeRunId: tasks.activeRunId,
  hasBlockers: tasks.hasBlockers,
  isReview: tasks.isReview,
  workPlan: tasks.workPlan,
  finishedAt: tasks.finishedAt,
  paysForOthers: tasks.paysForOthers,
  budgetMicros: tasks.budgetMicros,
  budgetTokens: tasks.budgetTokens,
  spentMicros: tasks.spentMicros,
  spentTokens: tasks.spentTokens,
};

const ID = sql.placeholder('id');
const byParent = prepared((db) => db.select(SUMMARY).from(tasks).where(eq(tasks.parentId, ID)));
const byPayer = prepared((db) => db.select(SUMMARY).from(tasks).where(eq(tasks.payerId, ID)));

/** A task's subtasks, without their text. Most tasks have none, and cost no query. */
export function subtasksOf(db: Database, parent: Parent) {
  return parent.subtaskCount ? byParent(db).all({ id: parent.id }) : [];
}

/** Nearest first. */
export function ancestorsOf(db: Database, task: TaskRow): TaskRow[] {
  const line: TaskRow[] = [];
  for (let next = task.parentId; next; next = line.at(-1)?.parentId ?? null) line.push(getTask(db, next));
  return line;
}

/** What everything below a task has cost, whoever paid. */
export function spentBelow(db: Database, parent: Parent): number {
  return subtasksOf(db, parent).reduce(
    (sum, subtask) => sum + subtask.spentMicros + spentBelow(db, subtask),
    0,
  );
}

/** The tasks whose budgets are directly part of this one's. */
export function paidBy(db: Database, payer: Payer) {
  return payer.paysForOthers ? byPayer(db).all({ id: payer.id }) : [];
}

/** Every task that is paid from this one's budget, at any depth. */
export function paidBelow(db: Database, payer: Payer): ReturnType<typeof paidBy> {
  return paidBy(db, payer).flatMap((each) => [each, ...paidBelow(db, each)]);
}

/** The tasks whose budgets this one's is part of, nearest first. */
export function payersAbove(db: Database, { payerId }: TaskRow): TaskRow[] {
  const payer = payerId && getTask(db, payerId);
  return payer ? [payer, ...payersAbove(db, payer)] : [];
}

/** The tasks that mentions started on this task's thread, or from its runs. */
export function mentionsOf(db: Database, id: string) {
  return db
    .select(SUMMARY)
    .from(tasks)
    .where(or(eq(tasks.threadId, id), eq(tasks.mentionedFromId, id)))
    .all();
}

/** Marks every task that is paid from the same budget as this one. */
export function touchBudgetSharers(ctx: Context, task: TaskRow): void {
  const top = payersAbove(ctx.db, task).at(-1) ?? task;
  for (const { id } of [top, ...paidBelow(ctx.db, top)]) touchTask(ctx, id);
}

/** The subtasks that were delegated, which leaves out reviews. */
export const delegatedOf = (db: Database, parent: Parent) =>
  subtasksOf(db, parent).filter(({ isReview }) => !isReview);

/** The subtasks whose work is merged into their parent's. */
export const joinedOf = (db: Database, parent: Parent) =>
  subtasksOf(db, parent).filter(({ workPlan }) => workPlan?.joinsParent);

export const openJoinedOf = (db: Database, parent: Parent) =>
  joinedOf(db, parent).filter(({ status }) => !isFinished(status));
