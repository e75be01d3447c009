import { newAgent } from '@company-agents/shared/contract/agents';
import { newCompany } from '@company-agents/shared/contract/companies';
import { newProject } from '@company-agents/shared/contract/projects';
import { newRoutine } from '@company-agents/shared/contract/routines';
import { newTask } from '@company-agents/shared/contract/tasks';
import { newTeam } from '@company-agents/shared/contract/teams';
import { readBySchema } from '@company-agents/shared/input/read';
import { bareSchema } from '@company-agents/shared/value-kinds';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import type { Described } from './discover.ts';
import { OWN_SIDECAR, PAPERCLIP_SIDECAR } from './layout.ts';
import { subagentPolicy } from './subagents.ts';
import { type Dict, dictOf, getAt, isDict, listOf, setAt, textOf } from './yaml.ts';

/**
 * Where each field of a record sits in a package: in the front matter, the body, `.paperclip.yaml`
 * or our own sidecar. Import and export both go by it. Of several places the first that is filled
 * counts, and a change is written to the first.
 */
export interface Mapping<Schema extends z.ZodType = z.ZodType> {
  schema: Schema;
  places: Record<string, string | string[]>;
  /** The defaults for fields that a document omits. */
  implied(doc: Described): Dict;
  /** Adds what no one place holds. */
  finish?(values: Dict, doc: Described, warnings: string[]): void;
}

const mapping = <Schema extends z.ZodType>(fields: Mapping<Schema>) => fields;

export const COMPANY_FIELDS = mapping({
  schema: newCompany,
  places: {
    name: 'front.name',
    description: 'front.description',
    goals: 'front.goals',
    timezone: 'own.company.timezone',
    settings: 'own.company.settings',
    metadata: 'own.company.metadata',
  },
  implied: ({ slug }) => ({ name: slug }),
});

export const TEAM_FIELDS = mapping({
  schema: newTeam,
  places: { name: 'front.name', description: 'front.description', metadata: 'own.metadata' },
  implied: ({ slug }) => ({ name: slug }),
});

export const AGENT_FIELDS = mapping({
  schema: newAgent,
  places: {
    name: 'front.name',
    title: 'front.title',
    instructions: 'body',
    role: ['paperclip.role', 'front.role'],
    icon: 'paperclip.icon',
    capabilities: 'paperclip.capabilities',
    model: ['paperclip.adapter.config.model', 'front.model'],
    budgetMonthlyCents: 'paperclip.budgetMonthlyCents',
    'permissions.canHireDirect': 'paperclip.permissions.canCreateAgents',
    'runtimeConfig.schedule.intervalSec': 'paperclip.runtime.heartbeat.intervalSec',
    'runtimeConfig.schedule.maxConcurrentRuns': 'paperclip.runtime.heartbeat.maxConcurrentRuns',
    'runtimeConfig.loop': 'own.loop',
    'permissions.canSetSubordinateBudgets': 'own.permissions.canSetSubordinateBudgets',
    'permissions.canAccessCompanySecrets': 'own.permissions.canAccessCompanySecrets',
    'placement.labels': 'own.labels',
    policy: 'own.policy',
    taskBudgetUsd: 'own.taskBudgetUsd',
    taskBudgetTokens: 'own.taskBudgetTokens',
    loopBudget: 'own.loopBudget',
    metadata: 'own.metadata',
  },
  implied: ({ slug, front }) => ({
    name: slug,
    role: slug === 'ceo' ? 'ceo' : undefined,
    capabilities: textOf(front.description),
  }),
  finish(values, doc, warnings) {
    if (/^inherit$/i.test(textOf(values.model))) values.model = null;
    values.policy = { ...dictOf(values.policy), ...subagentPolicy(doc, warnings), ...dictOf(doc.own.policy) };
  },
});

export const PROJECT_FIELDS = mapping({
  schema: newProject,
  places: { name: 'front.name', description: 'front.description', metadata: 'own.metadata' },
  implied: ({ slug }) => ({ name: slug, slug }),
});

const WORK = {
  title: ['front.name', 'front.title'],
  description: 'body',
  priority: ['paperclip.priority', 'front.priority'],
  budgetUsd: 'own.budgetUsd',
};
const impliedWork = ({ slug, front }: Described) => ({ title: slug, description: textOf(front.description) });

export const TASK_FIELDS = mapping({
  schema: newTask,
  places: { ...WORK, budgetTokens: 'own.budgetTokens', keep: 'own.keep', 'placement.labels': 'own.labels' },
  implied: impliedWork,
});

export const ROUTINE_FIELDS = mapping({
  schema: newRoutine,
  places: { ...WORK, concurrency: 'own.concurrency' },
  implied(doc) {
    const policies: Dict = { always_enqueue: 'queue', skip_if_active: 'skip' };
    return { ...impliedWork(doc), concurrency: getAt(policies, textOf(doc.paperclip.concurrencyPolicy)) };
  },
});

/** Fields whose values from other tools we may not support. Such a value is dropped with a warning. */
const FOREIGN = /^paperclip\.|^front\.(role|priority|model)$/;

/** A record's fields. Settings that the package does not state are taken from `current`, if given. */
export function readFields<Schema extends z.ZodType>(
  { schema, places, implied, finish }: Mapping<Schema>,
  doc: Described,
  warnings: string[] = [],
  current?: object,
): z.output<Schema> {
  const values = implied(doc);
  const sources = new Map<string, string>();
  for (const [field, where] of Object.entries(places)) {
    const place = [where].flat().find((each) => (getAt(doc, each) ?? '') !== '');
    const kept = /^(front|body)/.test(String(where)) ? undefined : getAt(current, field);
    const value = place
      ? readValue(schemaAt(schema, field), field, asWritten(field, place, getAt(doc, place)))
      : kept;
    if (value !== undefined) setAt(values, field, value);
    if (place) sources.set(field, place);
  }
  finish?.(values, doc, warnings);
  for (;;) {
    const result = schema.safeParse(values);
    if (result.success) return result.data;
    const [{ path, message }] = result.error.issues as [z.core.$ZodIssue];
    const [field, place] = [...sources].find(([each]) => `${path.join('.')}.`.startsWith(`${each}.`)) ?? [];
    const problem = `${describePlace(doc, place ?? `front.${path.join('.')}`)}: ${message}`;
    if (!field || !FOREIGN.test(place ?? '')) throw new UserError(problem);
    warnings.push(`${problem}. It is not applied.`);
    sources.delete(field);
    setAt(values, field, undefined);
  }
}

/** The schema of a field such as `placement.labels`. */
export const schemaAt = (schema: z.ZodType, field: string): z.ZodType =>
  field.split('.').reduce((outer, key) => (bareSchema(outer) as z.ZodObject).shape[key], schema);

/** A value that cannot be read stays as it is, for the schema to report. */
export function readValue(schema: z.ZodType, field: string, value: unknown): unknown {
  const key = field.replace(/.*\./, '');
  return dictOf(readBySchema(z.object({ [key]: schema }), { [key]: value }).value)[key];
}

function asWritten(field: string, place: string, value: unknown): unknown {
  if (field === 'goals') return listOf(value).map(asSentence);
  return place.startsWith('front.') && typeof value !== 'object' ? textOf(value) : value;
}

/** In a YAML list, `Ship: weekly` is a mapping. */
function asSentence(value: unknown): string {
  if (!isDict(value)) return textOf(value);
  return Object.entries(value)
    .map(([key, words]) => `${key}: ${textOf(words) || JSON.stringify(words)}`)
    .join('; ');
}

function describePlace({ path, slug }: Described, place: string): string {
  const [source, ...keys] = place.split('.');
  if (source === 'body') return `${path}: its text`;
  if (source === 'front') return `${path}: ${keys.join('.')}`;
  return `${source === 'own' ? OWN_SIDECAR : PAPERCLIP_SIDECAR}: ${keys.join('.')} of ${slug}`;
}
