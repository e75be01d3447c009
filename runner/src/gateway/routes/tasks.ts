import { isFinished } from '@company-agents/shared/contract/choices';
import type { Task } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import { postComment } from '../../equipment/comments/mentions.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { presented, workForChange, workForNewTask } from './task-settings.ts';

export const taskHandlers = {
  async 'comments.create'(context, { params, body: { id, body, reopen, attachmentIds } }) {
    if (reopen && context.principal.type === 'operator') await refreshSettings(context, params);
    return postComment(context.call, params.taskId, { id, body, reopen, attachmentIds }, context.warn);
  },

  async 'tasks.create'(context, { params, body }) {
    if (body.issue)
      throw new ApiError('invalid_request', 'issue: to make a task of an issue, post to …/tasks/from-issue.');
    const { work: _, workPlan: __, ...fields } = body;
    const work = await workForNewTask(context, params.companyId, body);
    return presented(
      (await context.forward({ params, query: undefined, body: { ...fields, ...work } })) as Task,
    );
  },
  'tasks.get': async ({ call }, { params }) => presented(await call('tasks.get', params)),
  'tasks.list': async ({ call }, { query }) => (await call('tasks.list', { query })).map(presented),
  'tasks.cancel': async ({ call }, { params }) => presented(await call('tasks.cancel', params)),
  async 'tasks.retry'(context, { params, body }) {
    await refreshSettings(context, params);
    return presented(await context.call('tasks.retry', { ...params, body }));
  },

  async 'tasks.update'(context, { params, body: { work: given, workPlan: _, ...fields } }) {
    const { call, principal } = context;
    const current = await call('tasks.get', params);
    const taskId = current.id;
    const bearsOnWork =
      given !== undefined || fields.projectId !== undefined || (current.work && fields.assigneeAgentId);
    if (given !== undefined && principal.type !== 'operator')
      throw new ApiError('permission_denied', 'work: an agent cannot change this.');
    const work =
      bearsOnWork && principal.type === 'operator'
        ? await workForChange(context, params.companyId, current, given, fields)
        : undefined;
    const body = { ...fields, ...work };
    const { status, output, error, ...rest } = body;
    const ownRun =
      principal.type === 'run' && principal.run.grant.taskId === taskId ? principal.run : undefined;
    if (!ownRun || (status !== 'done' && status !== 'failed'))
      return presented(await call('tasks.update', { taskId, body }));
    // A run's verdict takes the usual path, so that its work is saved before the task is done.
    const task = await (Object.keys(rest).length
      ? call('tasks.update', { taskId, body: rest })
      : call('tasks.get', { taskId }));
    await (status === 'done'
      ? ownRun.tools.invoke('mark_complete', { output })
      : ownRun.tools.invoke('mark_failed', { reason: error }));
    return presented(task);
  },
} satisfies Partial<GatewayHandlers>;

/** A finished task that is opened again takes its project's settings as they are now. */
async function refreshSettings(
  context: GatewayContext,
  params: { companyId: string; taskId: string },
): Promise<void> {
  const task = await context.call('tasks.get', params);
  const body =
    task.projectId &&
    task.work?.repository &&
    isFinished(task.status) &&
    (await workForChange(context, params.companyId, task, undefined));
  if (body) await context.call('tasks.update', { taskId: task.id, body });
}
