import { ApiError } from '@company-agents/shared/errors';
import { issueSettings } from '../../equipment/work/settings.ts';
import { ForgeError } from '../../forge/forge.ts';
import { readIssueUrl, taskIdFor, taskTextFor } from '../../forge/issues.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { presented, workForNewTask } from './task-settings.ts';
import { projectSpec } from './work-settings.ts';

export const issueHandlers = {
  async 'issues.taskId'(context, { params, query }) {
    const { id } = await findIssue(context, params.companyId, query.url).catch(refuse);
    return { id };
  },

  async 'tasks.fromIssue'(context, { params: { companyId }, body: { url, title, description, ...fields } }) {
    const { call, warn } = context;
    const { id, address, forge, issue } = await findIssue(context, companyId, url).catch(refuse);
    const existing = await call('tasks.get', { taskId: id }).catch((error) =>
      error instanceof ApiError && error.code === 'not_found' ? undefined : Promise.reject(error),
    );
    if (existing) {
      warn(
        `That issue has task ${existing.number} already, so nothing was changed. To take it further, comment on it or retry it.`,
      );
      return presented(existing);
    }
    const made = await taskTextFor(forge, address, issue, description).catch(refuse);
    const isSettled = fields.parentId || fields.work === null;
    const work = isSettled
      ? fields.work
      : issueSettings(address, await projectSpec(call, fields.projectId), fields.work ?? {});
    const task = { ...fields, ...made, id, title: title ?? made.title, work };
    const settled = await workForNewTask(context, companyId, task);
    return presented(await call('tasks.create', { body: { ...task, work: undefined, ...settled } }));
  },
} satisfies Partial<GatewayHandlers>;

async function findIssue({ machine, request }: GatewayContext, companyId: string, url: string) {
  const named = readIssueUrl(url);
  if (!named)
    throw new ApiError(
      'invalid_request',
      'url: must be the address of an issue, such as https://github.com/owner/name/issues/12, or owner/name#12.',
    );
  const { address, number } = named;
  const forge = await machine.forges.open(address, request.signal);
  if (!(await forge.mayWrite()))
    throw new ApiError(
      'permission_denied',
      `Only people with write access can start work on an issue, and this machine's token has none to ${address}.`,
    );
  const issue = await forge.issue(number);
  if (issue.isPullRequest)
    throw new ApiError('invalid_request', `${issue.url} is a pull request, not an issue.`);
  if (!issue.isOpen) throw new ApiError('conflict', `${issue.url} is closed. Reopen it first.`);
  return { id: taskIdFor(machine.keyring.keys(companyId), issue), address, forge, issue };
}

function refuse(error: unknown): never {
  if (!(error instanceof ForgeError)) throw error;
  throw new ApiError(error.fault === 'unavailable' ? 'unavailable' : 'invalid_request', error.message);
}
