import { OPEN_STATUSES, PRIORITIES, statusesIn } from '@company-agents/shared/contract/choices';
import type { TaskFilters, TaskSort } from '@company-agents/shared/contract/tasks';
import { and, count, inArray, isNotNull, not, sql } from 'drizzle-orm';
import { createRequestedTask } from '../flows/tasks/delegation.ts';
import { changeTask, closeTask, retryTask, setStatus } from '../flows/tasks/edit.ts';
import { equalsIfGiven, findById, listPage, type Order } from '../kernel/records.ts';
import { refuseStepId } from '../policy/steps.ts';
import { checkMayChange, getVisibleTask, visibleTo } from '../policy/task-rights.ts';
import { tasks } from '../store/tables/tasks.ts';
import { getTaskByRef, NO_WORKSPACE } from '../store/tasks.ts';
import type { Handlers } from './route-handlers.ts';
import { settledView, taskViewer } from './task-view.ts';

const ORDERS: Record<TaskSort, Order> = {
  newest: 'newest first',
  oldest: 'oldest first',
  updated: { highestFirst: tasks.updatedAt },
  priority: { highestFirst: sql`-${tasks.priority}` },
  cost: { highestFirst: tasks.spentMicros },
};

const IN_REVIEW = sql`(${isNotNull(tasks.stage)} and ${inArray(tasks.status, OPEN_STATUSES)})`;

export const taskHandlers = {
  'tasks.create'(ctx, { body }) {
    refuseStepId(body.id);
    if (findById(ctx.db, tasks, body.id)) getVisibleTask(ctx, body.id, 'change');
    else createRequestedTask(ctx, body);
    return settledView(ctx, body.id);
  },

  'tasks.list': (ctx, { query }) =>
    listPage(ctx.db, tasks, query, ORDERS[query.sort ?? 'newest'], matching(query), visibleTo(ctx)).map(
      taskViewer(ctx),
    ),

  'tasks.count'({ db }, { query }) {
    const counts = { todo: 0, in_progress: 0, blocked: 0, done: 0, failed: 0, cancelled: 0 };
    const groups = db.select({ status: tasks.status, size: count() }).from(tasks).where(matching(query));
    for (const { status, size } of groups.groupBy(tasks.status).all()) counts[status] = size;
    return counts;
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

  'tasks.close'(ctx, { params }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    closeTask(ctx, task);
    return settledView(ctx, task.id);
  },

  'tasks.retry'(ctx, { params, body }) {
    const task = getTaskByRef(ctx.db, params.taskId);
    retryTask(ctx, task, 'retried', body.fresh ? NO_WORKSPACE : {});
    return settledView(ctx, task.id);
  },
} satisfies Partial<Handlers>;

function matching({ status, inReview, priority, assigneeAgentId, projectId, parentId }: TaskFilters) {
  return and(
    status === undefined ? undefined : inArray(tasks.status, [...new Set(statusesIn(status))]),
    inReview === undefined ? undefined : inReview ? IN_REVIEW : not(IN_REVIEW),
    equalsIfGiven(tasks.priority, priority && PRIORITIES.indexOf(priority)),
    equalsIfGiven(tasks.assigneeAgentId, assigneeAgentId),
    equalsIfGiven(tasks.projectId, projectId),
    equalsIfGiven(tasks.parentId, parentId),
  );
}
