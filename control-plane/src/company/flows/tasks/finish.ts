import type { Reason } from '@company-agents/shared/contract/common';
import { isFinished } from '@company-agents/shared/contract/tasks';
import { withdrawApprovalsOfTask } from '../../changes/approvals.ts';
import { refreshHold } from '../../changes/holds.ts';
import { stopRun } from '../../changes/runs.ts';
import { moveTask, TRANSITION_TO } from '../../changes/task-status.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { dependentsOf } from '../../store/blockers.ts';
import { openSubtasksOf } from '../../store/subtasks.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { getTask, NO_WORKSPACE } from '../../store/tasks.ts';

/** The one way that a task ends. */
export function finishTask(
  ctx: Context,
  id: string,
  status: 'done' | 'failed' | 'cancelled',
  reason: Reason | null,
  columns: TaskColumns = {},
): void {
  const task = getTask(ctx.db, id);
  if (isFinished(task.status)) return;
  moveTask(ctx, task, TRANSITION_TO[status], {
    ...NO_WORKSPACE,
    statusReason: reason,

    ...columns,
  });
  audit(ctx, `task.${status}`, id, { reason: reason?.code ?? null });
  if (task.activeRunId) stopRun(ctx, task.activeRunId);
  withdrawApprovalsOfTask(ctx, id);
  updateRelatives(ctx, task, status);
  if (task.workflowRunId) ctx.effects.events.push({ type: 'task_finished', taskId: id, status, reason });
}

/** Tells the tasks around one that it has finished, or has been reopened. */
export function updateRelatives(ctx: Context, task: TaskRow, status: TaskRow['status']): void {
  if (status === 'failed' || status === 'cancelled') {
    const reason = { code: 'parent_ended', message: `Its parent, task ${task.seq}, ended as ${status}.` };
    for (const { id } of openSubtasksOf(ctx.db, task)) finishTask(ctx, id, 'cancelled', reason);
  }
  for (const id of [...dependentsOf(ctx.db, task.id), ...(task.parentId ? [task.parentId] : [])])
    refreshHold(ctx, id);
}
