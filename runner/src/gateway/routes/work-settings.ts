import type { Call } from '@company-agents/shared/api/routes';
import { readAll } from '@company-agents/shared/contract/paging';
import type { WorkSettings, WorkSpec } from '@company-agents/shared/contract/work';
import { workSettings } from '@company-agents/shared/contract/work';
import { ApiError } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import type { OwnSettings } from '../../equipment/work/settings.ts';
import { keyedPlanFor, ownSettingsOf } from '../../equipment/work/settings.ts';
import { checkoutAt } from '../../workspace/mirror.ts';
import { upstreamOf } from '../../workspace/upstream.ts';
import type { GatewayContext } from './context.ts';

/** Reads the settings that a person gave, on top of those that the record has. */
export async function readSettings(
  { machine, call }: GatewayContext,
  given: WorkSpec | null | undefined,
  before?: WorkSpec | null,
): Promise<OwnSettings> {
  const earlier = ownSettingsOf(before);
  if (given === undefined) return earlier;
  const { inherit = [], ...written } = given ?? {};
  const settings: WorkSettings = given ? parse(workSettings, written, 'work') : { repository: null };
  const own: WorkSettings = {
    ...(given && earlier.own),
    ...Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)),
  };
  for (const key of inherit) {
    if (settings[key] !== undefined)
      throw new ApiError('invalid_request', `work.${key} cannot be both given and inherited.`);
    delete own[key];
  }
  if (settings.reviewer)
    own.reviewer = /^person$/i.test(settings.reviewer) ? 'person' : await reviewerId(call, settings.reviewer);
  if (own.repository === undefined) return { own };
  if (settings.repository === undefined) return { own, checkout: earlier.checkout };
  // A checkout that was named on another machine means nothing on this one.
  if (
    settings.repository === earlier.own.repository &&
    earlier.checkout?.machineId !== machine.keyring.device.id
  )
    return { own, checkout: earlier.checkout };

  const path = checkoutAt(settings.repository);
  if (!path || /^file:/i.test(settings.repository ?? '')) return { own };
  const checkout = { path, machineId: machine.keyring.device.id, upstream: await upstreamOf(path) };
  return { own: { ...own, repository: path }, checkout };
}

async function reviewerId(call: Call, ref: string): Promise<string> {
  const { id, slug, status } = await call('agents.get', { agentId: ref.replace(/^@/, '') });
  if (status === 'terminated') throw new ApiError('conflict', `${slug} is terminated, and cannot review.`);
  return id;
}

/** Settings that only mean something on a repository are refused without one. */
export function checkHasRepository(spec: WorkSpec | null, given: WorkSpec | null | undefined): void {
  const { inherit: _, ...written } = given ?? {};
  const [key] = Object.entries(written).find(([, value]) => value !== null && value !== undefined) ?? [];
  if (key && !spec?.repository)
    throw new ApiError(
      'invalid_request',
      `work.${key} needs a repository. Give one with --repo, here or on the project.`,
    );
}

/**
 * A command that the operator writes here is approved here. So is one that was approved for another repository,
 * when the operator points it at this one. Sending a command back unchanged approves nothing.
 */
export function trustWritten(
  { machine }: GatewayContext,
  companyId: string,
  given: WorkSpec | null | undefined,
  after: WorkSpec | null,
  ...earlier: (WorkSpec | null | undefined)[]
): void {
  if (!given || !after?.repository) return;
  const { trust } = machine;
  const commands = (['setup', 'check'] as const).flatMap((key) => {
    const command = after[key];
    if (!command) return [];
    const isNew = given[key] === command && earlier[0]?.[key] !== command;
    const moved =
      (['repository', 'land'] as const).some((each) => given[each] || given.inherit?.includes(each)) &&
      earlier.some((spec) => spec?.repository && trust.trustsCommand(companyId, spec.repository, command));
    return isNew || moved ? command : [];
  });
  if (!commands.length) return;
  for (const repository of repositoriesOf(after)) trust.setCommands(companyId, repository, commands, true);
  machine.updateOffers();
}

/** A checkout and its upstream are one repository to their owner. */
export const repositoriesOf = ({ repository, checkout }: WorkSpec): string[] =>
  [repository, checkout?.path, checkout?.upstream?.repository].filter((each) => typeof each === 'string');

export const workPlanOf = ({ machine }: GatewayContext, companyId: string, spec: WorkSpec | null) =>
  keyedPlanFor(machine.keyring.keys(companyId), spec);

export async function projectSpec(
  call: Call,
  projectId: string | null | undefined,
): Promise<WorkSpec | null> {
  const project = projectId
    ? (await readAll((query) => call('projects.list', { query }))).find(({ id }) => id === projectId)
    : undefined;
  if (project?.hasRepository && !project.work)
    throw new ApiError('seal_broken', "The project's repository settings do not open under the company key.");
  return project?.work ?? null;
}
