import { isFinished } from '@company-agents/shared/contract/choices';
import type { Reason } from '@company-agents/shared/contract/common';
import { withdrawApprovalsOfTask } from '../../changes/approvals.ts';
import { reviseTask } from '../../changes/forge.ts';
import { clearSnapshots, stopRun } from '../../changes/runs.ts';
import { fenceLastRun, moveTask, TRANSITION_TO } from '../../changes/task-status.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { mentionsOf, subtasksOf } from '../../store/subtasks.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { getTask, NO_WORKSPACE } from '../../store/tasks.ts';

type Ending = keyof typeof TRANSITION_TO;

/** The one way that a task ends. Failing stops its subtasks, and cancelling stops all that grew out of it. */
export function finishTask(
  ctx: Context,
  id: string,
  status: Ending,
  reason: Reason | null,
  columns: TaskColumns = {},
): void {
  const task = getTask(ctx.db, id);
  if (isFinished(task.status)) return;
  end(ctx, task, status, reason, columns);
  if (status === 'done') {
    const reviews = subtasksOf(ctx.db, task).filter((each) => each.isReview && !isFinished(each.status));
    stopWork(ctx, reviews, { code: 'parent_ended', message: `Task ${task.seq} was marked done without it.` });
    return;
  }
  // A failing agent's mention is often its call for help, so that goes on.
  const offspring = status === 'failed' ? subtasksOf(ctx.db, task) : offspringOf(ctx, task);
  stopWork(ctx, offspring, {
    code: 'parent_ended',
    message: `It is part of task ${task.seq}, which ended as ${status}.`,
  });
}

/** Cancels these tasks and all that grew out of them, also through tasks that have finished. Returns how many were open. */
export function stopWork(ctx: Context, roots: { id: string }[], reason: Reason): number {
  let stopped = 0;
  const reached = new Set(roots.map(({ id }) => id));
  for (const id of reached) {
    const task = getTask(ctx.db, id);
    if (!isFinished(task.status)) {
      end(ctx, task, 'cancelled', reason);
      stopped++;
    }
    for (const next of offspringOf(ctx, task)) reached.add(next.id);
  }
  return stopped;
}

const offspringOf = ({ db }: Context, task: TaskRow) => [...subtasksOf(db, task), ...mentionsOf(db, task.id)];

function end(
  ctx: Context,
  task: TaskRow,
  status: Ending,
  reason: Reason | null,
  columns: TaskColumns = {},
): void {
  const { id } = task;
  moveTask(ctx, task, TRANSITION_TO[status], {
    ...NO_WORKSPACE,
    statusReason: reason,
    unreadCommentId: null,
    declined: null,
    // A retry after a failed check or landing takes up that stage, and does not run the agent again.
    ...((status !== 'failed' || task.stage === 'in_review') && { stage: null, review: null }),
    ...columns,
  });
  audit(ctx, `task.${status}`, id, { reason: reason?.code ?? null });
  if (task.issue) reviseTask(ctx, id, { outcomeOwed: true });
  if (status === 'cancelled') fenceLastRun(ctx, task);
  if (task.activeRunId) stopRun(ctx, task.activeRunId);
  withdrawApprovalsOfTask(ctx, id);
  if (!task.activeRunId) clearSnapshots(ctx, task);
  if (task.workflowRunId) ctx.effects.events.push({ type: 'task_finished', taskId: id, status, reason });
}
