import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { rowsBy } from '../kernel/statements.ts';
import { subtasksOf } from './subtasks.ts';
import { blockers, type TaskRow, tasks } from './tables/tasks.ts';
import { getTask, writeTask } from './tasks.ts';

export function blockersOf(db: Database, task: Pick<TaskRow, 'id' | 'hasBlockers'>) {
  if (!task.hasBlockers) return [];
  return db
    .select({ id: tasks.id, seq: tasks.seq, status: tasks.status })
    .from(blockers)
    .innerJoin(tasks, eq(tasks.id, blockers.blockerId))
    .where(eq(blockers.taskId, task.id))
    .all();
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
