import { isFinished, type taskChanges } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { taskTopUpKey, withdrawApprovals } from '../../changes/approvals.ts';
import { refreshHold } from '../../changes/holds.ts';
import { stopRun } from '../../changes/runs.ts';
import { blockTask, queueTask } from '../../changes/task-status.ts';
import { checkedColumns } from '../../changes/tasks.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { fieldNames } from '../../kernel/records.ts';
import { refuseDoneUnderStep, refuseRetryOfStep } from '../../policy/steps.ts';
import { getEmployedAgent } from '../../store/agents.ts';
import { setBlockers } from '../../store/blockers.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { getTask, writeTask } from '../../store/tasks.ts';
import { finishTask, updateRelatives } from './finish.ts';

type Changes = Wire<typeof taskChanges>;

export function changeTask(ctx: Context, task: TaskRow, changes: Changes): void {
  const { status, blockedByTaskIds, ...fields } = changes;
  audit(ctx, 'task.updated', task.id, { fields: fieldNames(changes) });
  writeTask(ctx, task.id, checkedColumns(ctx.db, fields));
  ctx.effects.needsDispatch = true;

  const reassigned = fields.assigneeAgentId !== undefined && fields.assigneeAgentId !== task.assigneeAgentId;
  const rebudgeted = fields.budgetUsd !== undefined || fields.budgetTokens !== undefined;
  if (status) {
    setStatus(ctx, getTask(ctx.db, task.id), status);
  } else if (reassigned && task.status === 'in_progress' && task.activeRunId) {
    stopRun(ctx, task.activeRunId);
    queueTask(ctx, task.id, 'reassigned');
  } else if (task.status === 'blocked' && (reassigned || rebudgeted)) {
    reopenTask(ctx, getTask(ctx.db, task.id), 'changed');
  }
  if (!blockedByTaskIds) return;
  setBlockers(ctx, task, blockedByTaskIds);
  refreshHold(ctx, task.id);
}

/** Queues a task that is not running, with all its attempts ahead of it and whatever it was waiting for set aside. */
export function reopenTask(ctx: Context, task: TaskRow, cause: string, columns: TaskColumns = {}): void {
  if (task.status === 'in_progress')
    throw new ApiError('conflict', `Task ${task.seq} is running. Cancel it first.`);
  refuseRetryOfStep(ctx.db, task);
  if (task.assigneeAgentId) getEmployedAgent(ctx.db, task.assigneeAgentId);
  if (task.status === 'blocked') withdrawApprovals(ctx, { key: taskTopUpKey(task.id) });
  queueTask(ctx, task.id, cause, { attempts: 0, suspended: false, ...columns });
  refreshHold(ctx, task.id);
  if (isFinished(task.status)) updateRelatives(ctx, task, 'todo');
}

export function setStatus(ctx: Context, task: TaskRow, status: NonNullable<Changes['status']>): void {
  if (status === task.status) return;
  if (status === 'todo') {
    reopenTask(ctx, task, 'reopened');
    return;
  }
  if (isFinished(task.status)) throw new ApiError('conflict', `Task ${task.seq} is already ${task.status}.`);
  if (status === 'done') refuseDoneUnderStep(ctx.db, task);
  const who = ctx.actor.type === 'agent' ? 'An agent' : 'A person';
  const reason = {
    code: status,
    message: status === 'cancelled' ? `${who} cancelled it.` : `${who} marked it ${status}.`,
  };
  if (status !== 'blocked') {
    finishTask(ctx, task.id, status, status === 'done' ? null : reason);
    return;
  }
  if (task.activeRunId) stopRun(ctx, task.activeRunId);
  blockTask(ctx, task.id, { ...reason, code: status });
}
