import { postComment } from '../../equipment/comments/mentions.ts';
import type { GatewayHandlers } from './context.ts';

export const taskHandlers = {
  'comments.create': ({ call, warn }, { params, body: { id, body, reopen } }) =>
    postComment(call, params.taskId, { id, body, reopen }, warn),

  async 'tasks.update'({ call, principal }, { params, body }) {
    const { id: taskId } = await call('tasks.get', params);
    const { status, output, error, ...rest } = body;
    const ownRun =
      principal.type === 'run' && principal.run.grant.taskId === taskId ? principal.run : undefined;
    if (!ownRun || (status !== 'done' && status !== 'failed')) return call('tasks.update', { taskId, body });
    // A run's verdict takes the usual path, so that its work is saved before the task is done.
    const task = await (Object.keys(rest).length
      ? call('tasks.update', { taskId, body: rest })
      : call('tasks.get', { taskId }));
    await (status === 'done'
      ? ownRun.tools.invoke('mark_complete', { output })
      : ownRun.tools.invoke('mark_failed', { reason: error }));
    return task;
  },
} satisfies Partial<GatewayHandlers>;
