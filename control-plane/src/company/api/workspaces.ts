import { getTask } from '../changes/tasks.ts';
import { reopenTask } from '../flows/tasks/edit.ts';
import { audit } from '../kernel/audit.ts';
import type { Handlers } from '../kernel/context.ts';
import { getRun } from '../store/runs.ts';
import { viewAfterDispatch } from './task-view.ts';

/** Workspaces live on machines. The company only hears what was done to one. */
export const workspaceHandlers = {
  'workspaces.note'(ctx, { params, body }) {
    audit(ctx, `workspace.${body.action}`, params.workspaceId);
    return { ok: true };
  },

  'runs.resume'(ctx, { params }) {
    const run = getRun(ctx.db, params.runId);
    const task = getTask(ctx.db, run.taskId);
    reopenTask(ctx, task, 'resumed', { workspaceId: run.workspaceId, workspaceRunnerId: run.runnerId });
    return viewAfterDispatch(ctx, task.id);
  },
} satisfies Partial<Handlers>;
