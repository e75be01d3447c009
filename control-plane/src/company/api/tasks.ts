import { createRequestedTask } from '../flows/tasks/delegation.ts';
import { changeTask, retryTask, setStatus } from '../flows/tasks/edit.ts';
import { equalsIfGiven, findById, listPage } from '../kernel/records.ts';
import { refuseStepId } from '../policy/steps.ts';
import { checkMayChange, getVisibleTask, visibleTo } from '../policy/task-rights.ts';
import { tasks } from '../store/tables/tasks.ts';
import { getTaskByRef, NO_WORKSPACE } from '../store/tasks.ts';
import type { Handlers } from './route-handlers.ts';
import { settledView, taskViewer } from './task-view.ts';

export const taskHandlers = {
  'tasks.create'(ctx, { body }) {
    refuseStepId(body.id);
    if (findById(ctx.db, tasks, body.id)) getVisibleTask(ctx, body.id, 'change');
    else createRequestedTask(ctx, body);
    return settledView(ctx, body.id);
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

  'tasks.get': (ctx, { params }) => taskViewer(ctx)(getVisibleTask(ctx, params.taskId, 'discuss')),

  'tasks.update'(ctx, { params, body }) {
    const task = getVisibleTask(ctx, params.taskId, 'change');
    checkMayChange(ctx, task, body);
    changeTask(ctx, task, body);
    return settledView(ctx, task.id);
  },

  'tasks.cancel'(ctx, { params }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    setStatus(ctx, task, 'cancelled');
    return settledView(ctx, task.id);
  },

  'tasks.retry'(ctx, { params, body }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    retryTask(ctx, task, 'retried', body.fresh ? NO_WORKSPACE : {});
    return settledView(ctx, task.id);
  },
} satisfies Partial<Handlers>;
