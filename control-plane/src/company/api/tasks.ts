import { NO_WORKSPACE } from '../changes/task-status.ts';
import { getTaskByRef } from '../changes/tasks.ts';
import { createRequestedTask } from '../flows/tasks/delegation.ts';
import { changeTask, reopenTask, setStatus } from '../flows/tasks/edit.ts';
import type { Handlers } from '../kernel/context.ts';
import { equalsIfGiven, findById, listPage } from '../kernel/records.ts';
import { refuseStepId } from '../policy/steps.ts';
import { checkMayChange, reachTask, visibleTo } from '../policy/task-rights.ts';
import { tasks } from '../store/tables/tasks.ts';
import { taskViewer, viewAfterDispatch } from './task-view.ts';

export const taskHandlers = {
  'tasks.create'(ctx, { body }) {
    refuseStepId(body.id);
    if (findById(ctx.db, tasks, body.id)) reachTask(ctx, body.id, 'change');
    else createRequestedTask(ctx, body);
    return viewAfterDispatch(ctx, body.id);
  },

  'tasks.list'(ctx, { query }) {
    const filters = [
      equalsIfGiven(tasks.status, query.status),
      equalsIfGiven(tasks.assigneeAgentId, query.assigneeAgentId),
      equalsIfGiven(tasks.projectId, query.projectId),
      equalsIfGiven(tasks.parentId, query.parentId),
      visibleTo(ctx),
    ];
    return listPage(ctx.db, tasks, query, 'newest first', ...filters).map(taskViewer(ctx));
  },

  'tasks.get': (ctx, { params }) => taskViewer(ctx)(reachTask(ctx, params.taskId, 'discuss')),

  'tasks.update'(ctx, { params, body }) {
    const task = reachTask(ctx, params.taskId, 'change');
    checkMayChange(ctx, task, body);
    changeTask(ctx, task, body);
    return viewAfterDispatch(ctx, task.id);
  },

  'tasks.cancel'(ctx, { params }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    setStatus(ctx, task, 'cancelled');
    return viewAfterDispatch(ctx, task.id);
  },

  'tasks.retry'(ctx, { params, body }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    reopenTask(ctx, task, 'retried', body.fresh ? NO_WORKSPACE : {});
    return viewAfterDispatch(ctx, task.id);
  },
} satisfies Partial<Handlers>;
