import type { newTask, Task } from '@company-agents/shared/contract/tasks';
import type { WorkSettings, WorkSpec } from '@company-agents/shared/contract/work';
import { ApiError } from '@company-agents/shared/errors';
import { canonicalAddress } from '@company-agents/shared/repositories';
import type { z } from 'zod';
import {
  branchFor,
  settledSpec,
  shareWithSubtask,
  subtaskSpec,
  taskSpec,
} from '../../equipment/work/settings.ts';
import { digestOf } from '../../vault/trusted-commands.ts';
import type { GatewayContext } from './context.ts';
import { checkHasRepository, projectSpec, readSettings, trustWritten, workPlanOf } from './work-settings.ts';

type Given = WorkSpec | null | undefined;
type Fields = Pick<Task, 'id' | 'title' | 'assigneeAgentId' | 'projectId'>;

/** A task as callers see it: one `work`, with the branch and commit that its runs have reached. */
export function presented({ workState, ...task }: Task): Task {
  const {
    version: _,
    own,
    checkout: __,
    machineId: ___,
    ...spec
  } = settledSpec({ work: task.work, workState }) ?? {};
  // A workflow's step has no settings of its own.
  const ofStep = !task.work && workState?.repository ? workState : undefined;
  if (!spec.repository)
    return {
      ...task,
      work: ofStep
        ? { repository: ofStep.repository, base: ofStep.base, branch: ofStep.branch, commit: ofStep.commit }
        : null,
    };
  const state = workState?.repository === canonicalAddress(spec.repository) ? workState : undefined;
  const madeNoBranch = task.status === 'done' && !spec.readOnly && !state?.branch;
  const work = {
    ...spec,
    own,
    branch: madeNoBranch ? null : spec.branch,
    commit: state?.commit ?? null,
    landedAs: state?.landedAs ?? null,
  };
  return { ...task, work, pullRequest: state?.pullRequest ?? null };
}

/** The `work` and `workPlan` of a new task. A task that has nothing to do with a repository gets neither. */
export async function workForNewTask(
  context: GatewayContext,
  companyId: string,
  task: z.output<typeof newTask>,
) {
  const { principal, call } = context;
  if (principal.type !== 'operator' && task.work)
    throw new ApiError('permission_denied', 'work: only a person can say how work is done on a repository.');
  if (principal.type === 'run') return shareWithSubtask(principal.run, task);
  if (!task.work && !task.projectId && !task.parentId) return undefined;

  const parent = task.parentId ? await call('tasks.get', { taskId: task.parentId }) : undefined;
  const settings = await readSettings(context, task.work);
  const above = parent && settledSpec(parent);
  const project = await projectSpec(call, task.projectId ?? parent?.projectId);
  const work =
    above && joins(above, settings.own)
      ? specUnder(above, settings.own, task)
      : taskSpec(task, settings, project);
  checkHasRepository(work, task.work);
  trustWritten(context, companyId, task.work, work, undefined, above ?? project);
  return { work, workPlan: workPlanOf(context, companyId, work) };
}

/** The `work` and `workPlan` for a change to a task, if they are to change. */
export async function workForChange(
  context: GatewayContext,
  companyId: string,
  task: Task,
  given: Given,
  changes: Partial<Fields> = {},
) {
  const before = task.work;
  if (before?.readOnly || (task.workflowRunId && !task.parentId && !before)) {
    if (given === undefined) return undefined;
    throw new ApiError(
      'conflict',
      'work: this task takes its repository from the task or the workflow that it is part of.',
    );
  }
  // A reply or a subtask that began with no repository does not take its project's by itself.
  if (!before && given === undefined && (task.threadId || task.parentId) && !changes.projectId)
    return undefined;
  const changed = { ...task, ...changes };
  const settings = await readSettings(context, given, before);
  const project = await projectSpec(context.call, changed.projectId);
  // The set-up command is all that a subtask both takes from its parent and can have of its own.
  const { setup } =
    (before?.into && task.parentId && given?.inherit?.includes('setup')
      ? (await context.call('tasks.get', { taskId: task.parentId })).work
      : before) ?? {};
  const work =
    before?.into && joins(before, settings.own)
      ? {
          ...specUnder({ ...before, setup, branch: before.into }, settings.own, changed),
          branch: before.branch,
        }
      : taskSpec(changed, settings, project, before?.branch);
  checkHasRepository(work, given);
  trustWritten(context, companyId, given, work, before, project);
  const same = digestOf({ work }) === digestOf({ work: before });
  return same && changed.projectId === task.projectId
    ? undefined
    : { work, workPlan: workPlanOf(context, companyId, work) };
}

export const joins = (parent: WorkSpec, { repository }: WorkSettings) =>
  !parent.readOnly &&
  (repository === undefined ||
    canonicalAddress(repository ?? '') === canonicalAddress(parent.repository ?? ''));

export function specUnder(
  parent: WorkSpec,
  own: WorkSettings,
  { id, title }: Pick<Fields, 'id' | 'title'>,
): WorkSpec {
  const key = (['base', 'land'] as const).find((each) => own[each]);
  if (key)
    throw new ApiError(
      'invalid_request',
      `work.${key}: a subtask starts from its parent's branch and is merged into that.`,
    );
  return subtaskSpec(parent, own, branchFor(id, title));
}
