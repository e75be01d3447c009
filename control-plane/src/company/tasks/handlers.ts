import { isFinished } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import { withdrawApprovals } from '../approvals/approvals.ts';
import { audit } from '../audit/log.ts';
import type { Context, Handlers } from '../context.ts';
import { stopRun } from '../leases/runs.ts';
import { getEmployedAgent } from '../org/agents.ts';
import { equalsIfGiven, fieldNames, findById, listPage } from '../records.ts';
import { finishTask, NO_WORKSPACE, queueTask } from './lifecycle.ts';
import { type TaskRow, tasks } from './tables.ts';
import { checkedColumns, createTask, getTaskByRef, type TaskChanges, writeTask } from './tasks.ts';
import { taskViewer, viewAfterDispatch } from './view.ts';

export const taskHandlers = {
  'tasks.create'(ctx, { body }) {
    if (!findById(ctx.db, tasks, body.id)) createTask(ctx, body);
    return viewAfterDispatch(ctx, body.id);
  },

  'tasks.list'(ctx, { query }) {
    const filters = [
      equalsIfGiven(tasks.status, query.status),
      equalsIfGiven(tasks.assigneeAgentId, query.assigneeAgentId),
      equalsIfGiven(tasks.projectId, query.projectId),
    ];
    return listPage(ctx.db, tasks, query, 'newest first', ...filters).map(taskViewer(ctx));
  },

  'tasks.get': (ctx, { params }) => taskViewer(ctx)(getTaskByRef(ctx.db, params.taskId)),

  'tasks.update'(ctx, { params, body }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    changeTask(ctx, task, body);
    return viewAfterDispatch(ctx, task.id);
  },

  'tasks.cancel'(ctx, { params }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    if (isFinished(task.status) && task.status !== 'cancelled') {
      throw new ApiError('conflict', `Task ${task.seq} is already ${task.status}.`);
    }
    finishTask(ctx, task.id, 'cancelled', { code: 'cancelled', message: 'A person cancelled it.' });
    return viewAfterDispatch(ctx, task.id);
  },

  'tasks.retry'(ctx, { params, body }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    if (task.status === 'in_progress')
      throw new ApiError('conflict', `Task ${task.seq} is running. Cancel it first.`);
    if (task.assigneeAgentId) getEmployedAgent(ctx.db, task.assigneeAgentId);
    withdrawApprovals(ctx, { taskId: task.id });
    queueTask(ctx, task.id, 'retried', { attempts: 0, ...(body.fresh && NO_WORKSPACE) });
    return viewAfterDispatch(ctx, task.id);
  },
} satisfies Partial<Handlers>;

function changeTask(ctx: Context, task: TaskRow, changes: TaskChanges): void {
  audit(ctx, 'task.updated', task.id, { fields: fieldNames(changes) });
  writeTask(ctx, task.id, checkedColumns(ctx.db, changes));
  ctx.effects.needsDispatch = true;

  const reassigned =
    changes.assigneeAgentId !== undefined && changes.assigneeAgentId !== task.assigneeAgentId;
  const rebudgeted = changes.budgetUsd !== undefined || changes.budgetTokens !== undefined;
  if (reassigned && task.status === 'in_progress' && task.activeRunId) {
    stopRun(ctx, task.activeRunId);
    queueTask(ctx, task.id, 'reassigned');
  } else if (task.status === 'blocked' && (reassigned || rebudgeted)) {
    withdrawApprovals(ctx, { taskId: task.id });
    queueTask(ctx, task.id, 'changed');
  }
}
