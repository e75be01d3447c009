import { ApiError } from '@company-agents/shared/errors';
import { eq, sql } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { prepared, rowsBy } from '../kernel/statements.ts';
import { payersAbove, subtasksOf } from './subtasks.ts';
import { blockers, type TaskRow, tasks } from './tables/tasks.ts';
import { getTask, touchTask, writeTask } from './tasks.ts';

const blockersByTask = prepared((db) =>
  db
    .select({ id: tasks.id, seq: tasks.seq, status: tasks.status, hasBlockers: tasks.hasBlockers })
    .from(blockers)
    .innerJoin(tasks, eq(tasks.id, blockers.blockerId))
    .where(eq(blockers.taskId, sql.placeholder('id'))),
);

export function blockersOf(db: Database, { id, hasBlockers }: Pick<TaskRow, 'id' | 'hasBlockers'>) {
  return hasBlockers ? blockersByTask(db).all({ id }) : [];
}

const waitingFor = rowsBy(blockers, 'blockerId');

export function dependentsOf(db: Database, blockerId: string): string[] {
  return waitingFor(db, { blockerId }).map(({ taskId }) => taskId);
}

/** Replaces the tasks that must be done before this one starts. */
export function setBlockers(ctx: Context, task: TaskRow, ids: string[]): void {
  const { db } = ctx;
  db.delete(blockers).where(eq(blockers.taskId, task.id)).run();
  for (const blockerId of new Set(ids)) {
    const blocker = getTask(db, blockerId);
    if (waitsFor(db, blockerId, task.id)) {
      throw new ApiError(
        'conflict',
        `Task ${blocker.seq} cannot block task ${task.seq}: each would wait for the other.`,
      );
    }
    db.insert(blockers).values({ taskId: task.id, blockerId }).run();
  }
  writeTask(ctx, task.id, { hasBlockers: ids.length > 0 });
  touchRelatives(ctx, task);
}

/** A task may wait for its blockers and for its subtasks, and so for whatever they wait for. */
function waitsFor(db: Database, fromId: string, targetId: string): boolean {
  const reached = new Set([fromId]);
  for (const id of reached) {
    if (id === targetId) return true;
    const task = getTask(db, id);
    for (const next of [...blockersOf(db, task), ...subtasksOf(db, task)]) reached.add(next.id);
  }
  return false;
}

/** Marks all that depends on how a task stands: its parent and payers, the tasks that it blocks, and theirs. */
export function touchRelatives(ctx: Context, first: TaskRow): void {
  for (const { id } of payersAbove(ctx.db, first)) touchTask(ctx, id);
  const reached = new Map([[first.id, first]]);
  for (const { id, parentId } of reached.values()) {
    touchTask(ctx, id);
    if (parentId) touchTask(ctx, parentId);
    for (const next of dependentsOf(ctx.db, id))
      if (!reached.has(next)) reached.set(next, getTask(ctx.db, next));
  }
}
