import type { Reason } from '@company-agents/shared/contract/common';
import { and, eq, isNotNull } from 'drizzle-orm';
import { blockTask, finishTask, queueTask } from '../changes/task-status.ts';
import { getTask, writeTask } from '../changes/tasks.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Database } from '../kernel/context.ts';
import { blockersOf, dependentsOf } from '../store/blockers.ts';
import { openSubtasksOf } from '../store/subtasks.ts';
import { approvals } from '../store/tables/approvals.ts';
import type { TaskRow } from '../store/tables/tasks.ts';

const DEAD_BLOCKER = 'blocker_unfinished';

const numbers = (list: { seq: number }[]) =>
  `${list.length > 1 ? 'tasks' : 'task'} ${list.map(({ seq }) => seq).join(', ')}`;

/** What a task is held for: its blockers and, once its run has suspended, its subtasks and questions. */
export function whyHeld(db: Database, task: TaskRow): Reason | undefined {
  const before = blockersOf(db, task).filter(({ status }) => status !== 'done');
  const dead = before.filter(({ status }) => status === 'failed' || status === 'cancelled');
  if (dead.length)
    return { code: DEAD_BLOCKER, message: `It needs ${numbers(dead)}, which failed or was cancelled.` };
  if (before.length) return { code: 'waiting_blockers', message: `It starts after ${numbers(before)}.` };
  if (!task.suspended) return undefined;

  const asked = and(
    eq(approvals.taskId, task.id),
    eq(approvals.status, 'pending'),
    isNotNull(approvals.requestedByAgentId),
  );
  const request = db.select({ id: approvals.id }).from(approvals).where(asked).limit(1).get();
  if (request) {
    return {
      code: 'waiting_person',
      message: `It waits for a person. See: company-agents approval show ${request.id.slice(0, 8)}`,
    };
  }
  const open = openSubtasksOf(db, task);
  return open.length
    ? { code: 'waiting_subtasks', message: `It waits for its subtasks: ${numbers(open)}.` }
    : undefined;
}

/** Brings `held` up to date. It keeps a waiting task out of the queue, so that waiting costs dispatch nothing. */
export function refreshHold(ctx: Context, id: string): void {
  const task = getTask(ctx.db, id);
  const reason = whyHeld(ctx.db, task);
  const [wasDead, isDead] = [task.statusReason?.code === DEAD_BLOCKER, reason?.code === DEAD_BLOCKER];
  if (reason && isDead && task.status === 'todo') blockTask(ctx, id, reason);
  if (wasDead && !isDead) queueTask(ctx, id, 'blockers');
  if (task.held === Boolean(reason)) return;
  writeTask(ctx, id, { held: Boolean(reason) });
  if (reason) return;
  audit(ctx, 'task.woken', id);
  ctx.effects.needsDispatch = true;
}

/** Tells the tasks around one that it has finished, or has been reopened. */
export function tellRelatives(ctx: Context, task: TaskRow, status: TaskRow['status']): void {
  if (status === 'failed' || status === 'cancelled') {
    const reason = { code: 'parent_ended', message: `Its parent, task ${task.seq}, ended as ${status}.` };
    for (const { id } of openSubtasksOf(ctx.db, task)) finishTask(ctx, id, 'cancelled', reason);
  }
  for (const id of [...dependentsOf(ctx.db, task.id), ...(task.parentId ? [task.parentId] : [])])
    refreshHold(ctx, id);
}
