import { isFinished } from '@company-agents/shared/contract/tasks';
import { eq } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import type { Amounts } from './caps.ts';
import { type TaskRow, tasks } from './tables/tasks.ts';
import { getTask } from './tasks.ts';

type Parent = Pick<TaskRow, 'id' | 'subtaskCount'>;

const SUMMARY = {
  id: tasks.id,
  seq: tasks.seq,
  status: tasks.status,
  subtaskCount: tasks.subtaskCount,
  activeRunId: tasks.activeRunId,
  paidByParent: tasks.paidByParent,
  budgetMicros: tasks.budgetMicros,
  budgetTokens: tasks.budgetTokens,
  spentMicros: tasks.spentMicros,
  spentTokens: tasks.spentTokens,
};

/** A task's subtasks, without their text. Most tasks have none, and cost no query. */
export function subtasksOf(db: Database, parent: Parent) {
  return parent.subtaskCount ? db.select(SUMMARY).from(tasks).where(eq(tasks.parentId, parent.id)).all() : [];
}

export const openSubtasksOf = (db: Database, parent: Parent) =>
  subtasksOf(db, parent).filter((subtask) => !isFinished(subtask.status));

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

/** The budget that a task's subtasks take: their full budgets while open, then their actual cost. */
export function delegatedBy(db: Database, parent: Parent): Amounts {
  const total = { micros: 0, tokens: 0 };
  for (const subtask of subtasksOf(db, parent).filter((each) => each.paidByParent)) {
    const open = !isFinished(subtask.status) || subtask.activeRunId !== null;
    const below = delegatedBy(db, subtask);
    total.micros += Math.max(open ? (subtask.budgetMicros ?? 0) : 0, subtask.spentMicros + below.micros);
    total.tokens += Math.max(open ? (subtask.budgetTokens ?? 0) : 0, subtask.spentTokens + below.tokens);
  }
  return total;
}
