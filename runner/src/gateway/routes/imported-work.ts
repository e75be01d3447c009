import type { WorkSpec } from '@company-agents/shared/contract/work';
import { specFrom, taskSpec } from '../../equipment/work/settings.ts';
import type { PlannedImport } from '../../packages/import/context.ts';
import type { GatewayContext } from './context.ts';
import { passOnSettings } from './projects.ts';
import { joins, specUnder } from './task-settings.ts';
import { readSettings, workPlanOf } from './work-settings.ts';

/** Commits an import with the settings in force on each project, task and routine. It approves no command. */
export async function commitWithWork(
  context: GatewayContext,
  { companyId, changes, existing, commit }: PlannedImport,
) {
  const before = [...(existing?.project ?? []), ...(existing?.routine ?? [])];
  const specs = new Map<string | null, WorkSpec | null | undefined>(before.map(({ id, work }) => [id, work]));
  const settingsOf = async (record: {
    id: string;
    work?: WorkSpec | null;
    assigneeAgentId?: string | null;
  }) => {
    // The reviewer may be an agent that this import hires, so it cannot be looked up yet.
    const { reviewer, ...given } = record.work ?? {};
    const settings = await readSettings(context, given, specs.get(record.id));
    if (reviewer !== undefined) settings.own.reviewer = reviewer;
    if (reviewer && reviewer === record.assigneeAgentId) settings.own.reviewer = 'person';
    return settings;
  };
  const put = (record: { id: string }, work: WorkSpec | null) => {
    specs.set(record.id, work);
    if (work) Object.assign(record, { work, workPlan: workPlanOf(context, companyId, work) });
  };

  const projects = changes.projects.filter(({ work }) => work);
  for (const project of projects) {
    project.work = specFrom(await settingsOf(project));
    project.hasRepository = Boolean(project.work?.repository);
    specs.set(project.id, project.work);
  }
  for (const task of changes.tasks) {
    const [settings, parent] = [await settingsOf(task), specs.get(task.parentId)];
    const isPart = parent?.repository && joins(parent, settings.own);
    put(
      task,
      isPart
        ? specUnder(parent, settings.own, task)
        : taskSpec(task, settings, specs.get(task.projectId) ?? null),
    );
  }
  for (const routine of changes.routines) {
    const work = specFrom(await settingsOf(routine), specs.get(routine.projectId));
    if (work?.reviewer && work.reviewer === routine.assigneeAgentId) work.reviewer = 'person';
    put(routine, work);
  }
  await commit(changes);

  const call = context.machine.plane.callsIn(companyId);
  for (const { id } of projects)
    if (before.some((each) => each.id === id)) await passOnSettings({ ...context, call }, companyId, id);
}
