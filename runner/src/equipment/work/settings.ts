import type { Call } from '@company-agents/shared/api/routes';
import type { Task } from '@company-agents/shared/contract/tasks';
import type { WorkPlan, WorkSettings, WorkSpec } from '@company-agents/shared/contract/work';
import { canonicalAddress, localPathOf } from '@company-agents/shared/repositories';
import type { EpochKey } from '@company-agents/shared/sealing/cipher';
import { keyedDigest } from '@company-agents/shared/sealing/digest';
import { slugify } from '@company-agents/shared/text';
import type { RunHandle } from '../../run/handle.ts';

// Works out the settings in force for a task, a project or a routine. They are sealed on the record itself, so that
// a machine needs nothing else to know how its work is to be checked, reviewed and landed.

const BRANCH_WORDS_CHARS = 40;

export function branchFor(taskId: string, title: string): string {
  const words = slugify(title)
    .replace(/\p{M}/gu, '')
    .slice(0, BRANCH_WORDS_CHARS)
    .toWellFormed()
    .replace(/[-\uFFFD]+$/, '');
  return `company-agents/${[words, taskId.slice(0, 8)].filter(Boolean).join('-')}`;
}

/** What was written for a record itself, and the checkout that its repository names, if it does. */
export interface OwnSettings {
  own: WorkSettings;
  checkout?: WorkSpec['checkout'];
}

export const ownSettingsOf = (spec: WorkSpec | null | undefined): OwnSettings => ({
  own: spec?.own ?? {},
  checkout: spec?.own?.repository ? spec.checkout : undefined,
});

/** A record's own settings win over its project's, and null lifts one. */
export function specFrom(
  { own, checkout: ownCheckout }: OwnSettings,
  project?: WorkSpec | null,
): WorkSpec | null {
  const inherited = ownSettingsOf(project);
  // A base means something only in its own repository.
  const isOther =
    own.repository &&
    canonicalAddress(own.repository) !== canonicalAddress(inherited.own.repository ?? own.repository);
  const merged = Object.entries({ ...inherited.own, ...(isOther && { base: null }), ...own });
  const settings: WorkSettings = Object.fromEntries(
    merged.filter(([, value]) => value !== null && value !== undefined),
  );
  if (!settings.repository) return Object.keys(own).length ? { version: 1, own } : null;

  const checkout = own.repository ? ownCheckout : inherited.checkout;
  const spec = { version: 1, ...settings, own, checkout } as const;
  if (!checkout) return spec;
  const { upstream, machineId } = checkout;
  if (!upstream || (settings.land ?? 'branch') === 'branch') return { ...spec, machineId };
  return { ...spec, repository: upstream.repository, base: settings.base ?? upstream.base };
}

export function taskSpec(
  { id, title, assigneeAgentId }: Pick<Task, 'id' | 'title' | 'assigneeAgentId'>,
  settings: OwnSettings,
  project: WorkSpec | null,
  branch?: string | null,
): WorkSpec | null {
  const spec = specFrom(settings, project);
  if (!spec?.repository) return spec;
  // The project's reviewer may be given a task of its own, which a person then reviews.
  const reviewsItself = spec.reviewer === assigneeAgentId && !settings.own.reviewer;
  return { ...spec, ...(reviewsItself && { reviewer: 'person' }), branch: branch ?? branchFor(id, title) };
}

/** The address of the remote behind a repository or a checkout, unless that is on a disk. */
export function forgeAddressOf(spec: WorkSpec | null | undefined): string | undefined {
  const address = spec?.checkout?.upstream?.repository ?? spec?.repository;
  return address && !localPathOf(address) ? address : undefined;
}

/** Unless it or its project says otherwise, an issue's task works on the issue's repository and lands as a pull request. */
export function issueSettings(
  address: string,
  project: WorkSpec | null | undefined,
  given: WorkSettings = {},
): WorkSettings {
  const own: WorkSettings = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  );
  if (own.repository === undefined && !project?.repository) own.repository = address;
  const isOnForge = forgeAddressOf(own.repository === undefined ? project : own);
  return isOnForge && !project?.land ? { land: 'pr', ...own } : own;
}

/** A subtask works on its parent's repository, and is merged into its parent's branch. It is not reviewed or landed by itself. */
export function subtaskSpec(parent: WorkSpec, own: WorkSettings, branch: string): WorkSpec {
  const { repository, base, setup, machineId } = parent;
  return {
    version: 1,
    repository,
    base,
    setup,
    machineId,
    ...own,
    own,
    branch,
    into: parent.branch ?? undefined,
  };
}

/** For an agent that is to read a task's work, and change nothing. */
export function readOnlySpec({ repository, base, machineId, branch }: WorkSpec): WorkSpec {
  return { version: 1, repository, base, machineId, branch, readOnly: true };
}

/** What the control plane is told. Only merges need the `queue` digest. */
export function planFor(
  spec: WorkSpec | null | undefined,
  queue: (repository: string) => string = () => '',
): WorkPlan | null {
  if (!spec?.repository) return null;
  const { repository, machineId = null, land, reviewer, into } = spec;
  return {
    machineId,
    queue: (land === 'merge' && queue(canonicalAddress(repository))) || null,
    reviewerAgentId: reviewer && reviewer !== 'person' ? reviewer : null,
    joinsParent: Boolean(into),
  };
}

export const keyedPlanFor = (keys: readonly EpochKey[], spec: WorkSpec | null): WorkPlan | null =>
  planFor(spec, (repository) => keyedDigest(keys, 'merge queue', repository));

/** A task's settings, with the base and branch that its runs have settled on. */
export function settledSpec({ work, workState }: Pick<Task, 'work' | 'workState'>): WorkSpec | undefined {
  if (!work?.repository) return undefined;
  const state = workState?.repository === canonicalAddress(work.repository) ? workState : undefined;
  return { ...work, base: work.base ?? state?.base ?? null, branch: state?.branch ?? work.branch };
}

/** The fields that put a run's new subtask on its parent's repository, after the parent's files have been pushed. */
export async function shareWithSubtask(
  { work }: Pick<RunHandle, 'work'>,
  { id, title }: { id: string; title: string },
) {
  const parent = await work.share?.();
  const spec =
    parent && (parent.readOnly ? readOnlySpec(parent) : subtaskSpec(parent, {}, branchFor(id, title)));
  return spec && { work: spec, workPlan: planFor(spec) };
}

/** The settings of any task on a repository. A step has none of its own, and takes its workflow's. */
export async function repositorySpecOf(call: Call, task: Task): Promise<WorkSpec | undefined> {
  const { work, workflowRunId } = task;
  const workflowId =
    !work &&
    workflowRunId &&
    !task.parentId &&
    (await call('workflowRuns.get', { workflowRunId })).workflowId;
  const repository =
    workflowId &&
    (await call('workflows.get', { workflowId }).catch(() => undefined))?.definition?.repository;
  if (!repository) return settledSpec(task);
  const { url, base, setup, branchPrefix } = repository;
  return settledSpec({
    ...task,
    work: { repository: url, base, setup, branch: branchPrefix + workflowRunId.slice(0, 8) },
  });
}
