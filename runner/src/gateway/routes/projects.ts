import { readAll } from '@company-agents/shared/contract/paging';
import type { Project } from '@company-agents/shared/contract/projects';
import type { WorkSpec } from '@company-agents/shared/contract/work';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { forgeAddressOf, specFrom } from '../../equipment/work/settings.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { workForRoutine } from './routine-settings.ts';
import { workForChange } from './task-settings.ts';
import { checkHasRepository, projectSpec, readSettings, trustWritten } from './work-settings.ts';

export const projectHandlers = {
  async 'projects.create'(context, { params, body: { work: given, hasRepository: _, ...body } }) {
    const work = given ? specFrom(await readSettings(context, given)) : null;
    checkHasRepository(work, given);
    checkCanWatch(body, work);
    trustWritten(context, params.companyId, given, work);
    return context.call('projects.create', {
      body: { ...body, ...(work && { work, hasRepository: Boolean(work.repository) }) },
    });
  },

  async 'projects.update'(context, { params, body: { work: given, hasRepository: _, ...body } }) {
    const { call } = context;
    const { companyId, projectId } = params;
    if (given === undefined && !body.watchLabel) return call('projects.update', { projectId, body });
    const before = await projectSpec(call, projectId);
    const work = specFrom(await readSettings(context, given, before));
    checkCanWatch(body, work);
    checkHasRepository(work, given);
    trustWritten(context, companyId, given, work, before);
    const project = await call('projects.update', {
      projectId,
      body: { ...body, work, hasRepository: Boolean(work?.repository) },
    });
    await passOnSettings(context, companyId, project.id);
    return project;
  },
} satisfies Partial<GatewayHandlers>;

function checkCanWatch({ watchLabel }: Pick<Project, 'watchLabel'>, work: WorkSpec | null): void {
  if (watchLabel && !forgeAddressOf(work))
    throw new ApiError('invalid_request', 'watchLabel needs a repository on GitHub. Give one with --repo.');
}

/** Each task and routine has its own sealed copy of the settings, so the unfinished ones are given the new. */
export async function passOnSettings(
  context: GatewayContext,
  companyId: string,
  projectId: string,
): Promise<void> {
  const { call, warn } = context;
  for (const status of ['todo', 'in_progress', 'blocked'] as const) {
    for (const task of await readAll((page) =>
      call('tasks.list', { query: { ...page, projectId, status } }),
    )) {
      try {
        // A task that began with no repository has files of its own, and goes on with those.
        const body =
          (task.work?.repository || !task.lastRunId) &&
          (await workForChange(context, companyId, task, undefined));
        if (body) await call('tasks.update', { taskId: task.id, body });
      } catch (error) {
        warn(`Task ${task.number} keeps its old settings. ${messageOf(error)}`);
      }
    }
  }
  const routines = await readAll((query) => call('routines.list', { query }));
  for (const routine of routines.filter((each) => each.projectId === projectId))
    await call('routines.update', {
      routineId: routine.id,
      body: await workForRoutine(context, companyId, routine, undefined, routine.work),
    });
}
