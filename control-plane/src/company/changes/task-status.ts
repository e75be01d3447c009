import { isFinished } from '@company-agents/shared/contract/choices';
import { ApiError } from '@company-agents/shared/errors';
import { asc, isNotNull, lte } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { updateRow } from '../kernel/statements.ts';
import type { WaitReason } from '../policy/wait-reasons.ts';
import { touchRelatives } from '../store/blockers.ts';
import { getRun } from '../store/runs.ts';
import { type TaskRow, tasks } from '../store/tables/tasks.ts';
import type { TaskColumns } from '../store/tasks.ts';
import { getTask, writeTask } from '../store/tasks.ts';

type Status = TaskRow['status'];

const OPEN: Status[] = ['todo', 'in_progress', 'blocked'];

/** Every way in which a task's status can change. */
const TRANSITIONS = {
  start: { from: ['todo'], to: 'in_progress' },
  queue: { from: OPEN, to: 'todo' },
  block: { from: OPEN, to: 'blocked' },
  complete: { from: OPEN, to: 'done' },
  fail: { from: OPEN, to: 'failed' },
  cancel: { from: OPEN, to: 'cancelled' },
  reopen: { from: ['done', 'failed', 'cancelled'], to: 'todo' },
} satisfies Record<string, { from: Status[]; to: Status }>;

export type Transition = keyof typeof TRANSITIONS;

export const TRANSITION_TO = { done: 'complete', failed: 'fail', cancelled: 'cancel' } as const;

/** The only place that writes a task's status. It clears what belonged to the status before. */
export function moveTask(
  ctx: Context,
  task: TaskRow,
  transition: Transition,
  columns: TaskColumns = {},
): void {
  const { from, to }: { from: Status[]; to: Status } = TRANSITIONS[transition];
  if (!from.includes(task.status))
    throw new ApiError('conflict', `Task ${task.seq} is ${task.status}, so it cannot become ${to}.`);
  const cleared = {
    statusReason: null,
    blockedByScopeId: null,
    retryAt: null,
    held: false,
    closedAt: null,
    finishedAt: isFinished(to) ? ctx.now : null,
  };
  updateRow(ctx.db, tasks, { id: task.id }, { ...cleared, ...columns, status: to, updatedAt: ctx.now });
  // A lone task that starts has no state to derive, and concerns no other.
  if (to !== 'in_progress' || task.hasBlockers) touchRelatives(ctx, task);
}

/** Puts a task in the queue, and reopens it if it had finished. */
export function queueTask(ctx: Context, id: string, cause: string, columns: TaskColumns = {}): void {
  const task = getTask(ctx.db, id);
  moveTask(ctx, task, isFinished(task.status) ? 'reopen' : 'queue', columns);
  audit(ctx, 'task.queued', id, { cause });
  if (columns.retryAt) ctx.effects.wakeAt(columns.retryAt);
  ctx.effects.needsDispatch = true;
}

export function blockTask(ctx: Context, id: string, reason: WaitReason, columns: TaskColumns = {}): void {
  moveTask(ctx, getTask(ctx.db, id), 'block', { statusReason: reason, ...columns });
  if (columns.retryAt) ctx.effects.wakeAt(columns.retryAt);
  audit(ctx, 'task.blocked', id, { reason: reason.code });
}

/** Lets the tasks whose backoff is over be dispatched. */
export function releaseRetries(ctx: Context): void {
  const { db, effects } = ctx;
  for (const task of db.select().from(tasks).where(lte(tasks.retryAt, ctx.now)).all()) {
    // A repository that was out of reach may be back.
    if (task.status === 'blocked') queueTask(ctx, task.id, 'repository', { declined: null });
    else updateRow(db, tasks, { id: task.id }, { retryAt: null });
    effects.needsDispatch = true;
  }
  const waiting = db.select({ at: tasks.retryAt }).from(tasks).where(isNotNull(tasks.retryAt));
  const next = waiting.orderBy(asc(tasks.retryAt)).limit(1).get();
  if (next?.at) effects.wakeAt(next.at);
}

/** Raises the fencing token past the last run's, so that a run on a sleeping machine can never go on. */
export function fenceLastRun(ctx: Context, task: TaskRow): void {
  if (task.lastRunId) writeTask(ctx, task.id, { fencingToken: nextFencingToken(ctx, task) });
}

export function nextFencingToken({ db }: Context, { lastRunId }: TaskRow): number {
  return lastRunId ? getRun(db, lastRunId).fencingToken + 1 : 1;
}
