import type { Reason } from '@company-agents/shared/contract/common';
import { isFinished } from '@company-agents/shared/contract/tasks';
import { asc, isNotNull, lte } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { tellRelatives } from '../policy/holds.ts';
import { onStepTaskFinished } from '../policy/steps.ts';
import { stopRun } from '../store/runs.ts';
import { type TaskRow, tasks } from '../store/tables/tasks.ts';
import { withdrawApprovalsOfTask } from './approvals.ts';
import { getTask, writeTask } from './tasks.ts';

const NOT_HELD = { statusReason: null, blockedByScopeId: null, retryAt: null, finishedAt: null };
export const NO_WORKSPACE = { workspaceId: null, workspaceRunnerId: null };

/** Puts a task in the queue, whatever held it before. */
export function queueTask(ctx: Context, id: string, cause: string, columns: Partial<TaskRow> = {}): void {
  writeTask(ctx, id, { ...NOT_HELD, status: 'todo', ...columns });
  audit(ctx, 'task.queued', id, { cause });
  if (columns.retryAt) ctx.effects.wakeAt(columns.retryAt);
  ctx.effects.needsDispatch = true;
}

export function blockTask(ctx: Context, id: string, reason: Reason, columns: Partial<TaskRow> = {}): void {
  writeTask(ctx, id, { ...NOT_HELD, status: 'blocked', statusReason: reason, ...columns });
  audit(ctx, 'task.blocked', id, { reason: reason.code });
}

/** The one way a task ends. Whatever waits on a task hears of it here. */
export function finishTask(
  ctx: Context,
  id: string,
  status: 'done' | 'failed' | 'cancelled',
  reason: Reason | null,
  columns: Partial<TaskRow> = {},
): void {
  const task = getTask(ctx.db, id);
  if (isFinished(task.status)) return;
  writeTask(ctx, id, {
    ...NOT_HELD,
    ...NO_WORKSPACE,
    status,
    statusReason: reason,
    finishedAt: ctx.now,
    ...columns,
  });
  audit(ctx, `task.${status}`, id, { reason: reason?.code ?? null });
  if (task.activeRunId) stopRun(ctx, task.activeRunId);
  withdrawApprovalsOfTask(ctx, id);
  tellRelatives(ctx, task, status);
  onStepTaskFinished(ctx, task, status, reason);
}

/** Lets the tasks whose backoff is over be dispatched. */
export function releaseRetries(ctx: Context): void {
  const { db, effects } = ctx;
  const due = db
    .update(tasks)
    .set({ retryAt: null })
    .where(lte(tasks.retryAt, ctx.now))
    .returning({ id: tasks.id });
  if (due.all().length) effects.needsDispatch = true;
  const waiting = db.select({ at: tasks.retryAt }).from(tasks).where(isNotNull(tasks.retryAt));
  const next = waiting.orderBy(asc(tasks.retryAt)).limit(1).get();
  if (next?.at) effects.wakeAt(next.at);
}
