import { ApiError } from '@company-agents/shared/errors';
import { eq, gt, inArray } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { getById, getByPrefix, notFound } from '../kernel/records.ts';
import { prepared, updateRow } from '../kernel/statements.ts';
import type { TaskRow } from './tables/tasks.ts';
import { tasks } from './tables/tasks.ts';

/** Shorter than the eight characters of an id that lists show, so the two cannot be confused. */
const TASK_NUMBER = /^#?(\d{1,7})$/;

export const getTask = (db: Database, id: string): TaskRow => getById(db, tasks, id, 'task');

export function getTaskByRef(db: Database, ref: string): TaskRow {
  const number = ref.match(TASK_NUMBER)?.[1];
  if (!number) return getByPrefix(db, tasks, ref, 'task');
  const task = db
    .select()
    .from(tasks)
    .where(eq(tasks.seq, Number(number)))
    .get();
  if (task) return task;
  const missing = notFound('task', ref);
  // Numbers have no gaps but those that archiving leaves.
  const later = db
    .select({ seq: tasks.seq })
    .from(tasks)
    .where(gt(tasks.seq, Number(number)))
    .limit(1)
    .get();
  if (!later || !Number(number)) throw missing;
  throw new ApiError('not_found', `${missing.message} It was archived: see company-agents archive list`);
}

/** A status changes only through `moveTask`. */
export type TaskColumns = Partial<Omit<TaskRow, 'status'>>;

export function writeTask(ctx: Context, id: string, columns: TaskColumns): void {
  updateRow(ctx.db, tasks, { id }, { ...columns, updatedAt: ctx.now });
  touchTask(ctx, id);
}

/** Marks a task whose facts have changed, so that the command works out its state again. */
export function touchTask({ effects }: Context, id: string): void {
  effects.touchedTaskIds.add(id);
}

const waitingIds = prepared((db) =>
  db
    .select({ id: tasks.id })
    .from(tasks)
    .where(inArray(tasks.status, ['todo', 'blocked'])),
);

/** For a rare change that can concern any task, such as a cap running out. */
export function touchWaitingTasks(ctx: Context): void {
  for (const { id } of waitingIds(ctx.db).all()) touchTask(ctx, id);
}

export const NO_WORKSPACE = { workspaceId: null, workspaceRunnerId: null };
