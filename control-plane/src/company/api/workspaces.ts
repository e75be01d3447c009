import { retryTask } from '../flows/tasks/edit.ts';
import { audit } from '../kernel/audit.ts';
import { getRun } from '../store/runs.ts';
import { getTask } from '../store/tasks.ts';
import type { Handlers } from './route-handlers.ts';
import { settledView } from './task-view.ts';

/** Workspaces live on machines. The company only hears what was done to one. */
export const workspaceHandlers = {
  'workspaces.note'(ctx, { params, body }) {
    audit(ctx, `workspace.${body.action}`, params.workspaceId);
    return { ok: true };
  },

  'runs.resume'(ctx, { params }) {
    const run = getRun(ctx.db, params.runId);
    const task = getTask(ctx.db, run.taskId);
    retryTask(ctx, task, 'resumed', { workspaceId: run.workspaceId, workspaceRunnerId: run.runnerId });
    return settledView(ctx, task.id);
  },
} satisfies Partial<Handlers>;
