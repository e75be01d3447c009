import type { RawInput } from '@company-agents/shared/api/request';
import type { RouteName } from '@company-agents/shared/api/routes';
import { DEFAULT_SETTINGS } from '@company-agents/shared/contract/companies';
import { formatAt } from '@company-agents/shared/contract/notifications';
import { ApiError } from '@company-agents/shared/errors';
import { isWrapper, markOf } from '@company-agents/shared/sealing/mark';
import type { RunEvent } from '@company-agents/shared/wire/events';
import { z } from 'zod';
import { HOW_TO_UPGRADE, tooOldFor } from './plane-age.ts';

type Fields = Record<string, unknown>;

const REPOSITORY = 'work on a repository';
const WORK = { work: REPOSITORY, workPlan: REPOSITORY };
const PROJECT = { work: REPOSITORY, hasRepository: REPOSITORY, watchLabel: 'watching issues' };
const FILES = { attachmentIds: 'attachments' };
const TASK = { ...WORK, ...FILES, issue: 'tasks from issues' };
const AGENT = { 'policy.models': 'a list of allowed models' };
const COMPANY = { 'settings.maxRounds': 'a limit on rounds of rework' };
const SETUP = "a workflow's set-up command";
const WORKFLOW = { 'definition.repository.setup': SETUP, 'plan.hasSetup': SETUP };

const under = (prefix: string, fields: Record<string, string>) =>
  Object.fromEntries(Object.entries(fields).map(([path, feature]) => [`${prefix}.${path}`, feature]));

const IMPORT = under('body', {
  ...under('company', COMPANY),
  ...under('agents', AGENT),
  ...under('projects', PROJECT),
  ...under('routines', WORK),
  ...under('tasks', TASK),
  ...under('workflows', WORKFLOW),
});

/** The fields of requests that a control plane of 0.1.0 does not know, each with the feature that it belongs to. */
export const NEWER_FIELDS: Partial<Record<RouteName, Record<string, string>>> = {
  'companies.create': under('body', COMPANY),
  'companies.update': under('body', COMPANY),
  'imports.found': IMPORT,
  'imports.commit': IMPORT,
  'projects.create': under('body', PROJECT),
  'projects.update': under('body', PROJECT),
  'agents.create': under('body', AGENT),
  'agents.update': under('body', AGENT),
  'approvals.decide': under('body.hire.agent', AGENT),
  'tasks.create': under('body', TASK),
  'tasks.update': under('body', WORK),
  'tasks.list': under('query', {
    priority: 'listing tasks by priority',
    sort: 'sorting tasks',
    inReview: 'listing tasks in review',
  }),
  'comments.create': under('body', { ...FILES, ...under('mentions', WORK) }),
  'workflows.save': under('body', WORKFLOW),
  'routines.create': under('body', WORK),
  'routines.update': under('body', WORK),
  'steps.prepare': { 'body.work': REPOSITORY },
  'notifications.create': { 'body.format': 'messages to Slack or Discord' },
};

/** What such a control plane does anyway, where that is not null, false or an empty list. */
const AS_BEFORE: Fields = { sort: 'newest', format: 'webhook', maxRounds: DEFAULT_SETTINGS.maxRounds };

/** Whether a request has anything that `forOlderPlane` would leave out or refuse. */
export function hasNewerFields(name: RouteName, input: RawInput): boolean {
  const paths = Object.keys(NEWER_FIELDS[name] ?? {});
  return isForChat(name, input) || paths.some((path) => holdersOf(input, path.split('.')).length);
}

/** Leaves out the newer fields that ask for nothing. One that asks for something is refused, never dropped. */
export function forOlderPlane(name: RouteName, input: RawInput): RawInput {
  if (isForChat(name, input)) throw tooOldFor('messages to Slack or Discord');
  const copy = structuredClone(input);
  for (const [path, feature] of Object.entries(NEWER_FIELDS[name] ?? {})) {
    const keys = path.split('.');
    const key = keys.at(-1) as string;
    for (const holder of holdersOf(copy, keys)) {
      const value = holder[key];
      const isEmpty = value === null || value === false || (Array.isArray(value) && !value.length);
      if (!isEmpty && value !== AS_BEFORE[key]) throw tooOldFor(feature);
      delete holder[key];
    }
  }
  return copy;
}

/** A newer control plane tells a chat service by its address. An older one would post what the service rejects. */
function isForChat(name: RouteName, { body }: RawInput): boolean {
  if (name !== 'notifications.create') return false;
  const { url, format } = body as { url: string; format?: string };
  return !format && formatAt(url) !== 'webhook';
}

/** The objects in which the last of `keys` is set. A list on the way stands for each of its items. */
function holdersOf(value: unknown, [key = '', ...rest]: string[]): Fields[] {
  if (Array.isArray(value)) return value.flatMap((item) => holdersOf(item, [key, ...rest]));
  const inner = (value as Fields | null | undefined)?.[key];
  if (inner === undefined) return [];
  return rest.length ? holdersOf(inner, rest) : [value as Fields];
}

/** Whether an older control plane might give this refusal to a request that a current one accepts. */
export function mayBeFromAge(error: unknown): error is ApiError {
  return error instanceof ApiError && (error.code === 'invalid_request' || isUnknownRoute(error));
}

export function explainedByAge(error: ApiError): ApiError {
  if (isUnknownRoute(error)) return tooOldFor('this');
  const hint = `The control plane is older than this machine, which may be the cause. ${HOW_TO_UPGRADE}`;
  return new ApiError(error.code, `${error.message.replace(/\.?$/, '.')} ${hint}`);
}

const isUnknownRoute = ({ code, message }: ApiError) =>
  code === 'not_found' && message.startsWith('There is no route');

/** Adds to an older control plane's answer the fields that it has never heard of, each as empty. */
export function completeAnswer(schema: z.ZodType, value: unknown): void {
  if (typeof value !== 'object' || value === null || markOf(schema)) return;
  if (isWrapper(schema)) completeAnswer(schema.def.innerType, value);
  if (schema instanceof z.ZodArray && Array.isArray(value))
    for (const item of value) completeAnswer(schema.element as z.ZodType, item);
  if (!(schema instanceof z.ZodObject)) return;
  const fields = value as Fields;
  for (const [key, part] of Object.entries<z.ZodType>(schema.shape)) {
    if (key in fields) completeAnswer(part, fields[key]);
    else {
      const empties = [AS_BEFORE[key], null, [], false, 0].map((empty) => part.safeParse(empty));
      const filler = empties.find(({ success }) => success)?.data;
      if (filler !== undefined) fields[key] = filler;
    }
  }
}

/** An event as an older control plane can act on it, or nothing if it has no use for the event. */
export function eventForOlderPlane(event: RunEvent): RunEvent | undefined {
  // The run's log says how it is metered.
  if (event.type === 'metering') return undefined;
  if (event.type !== 'ended' || event.outcome !== 'budget' || !event.needs) return event;
  // It would see money left, and start the agent again and again for a call that the money cannot cover.
  const cause = event.error ?? 'The budget cannot cover the next model call.';
  const error = `${cause} The control plane is too old to ask for a top-up, so raise the task's budget and retry it.`;
  return { ...event, outcome: 'failed', error };
}
