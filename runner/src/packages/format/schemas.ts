// The keys of each file of a package. Most come from the field mappings, so a new field needs no entry here.

import { newTriggers } from '@company-agents/shared/contract/triggers';
import { workSettings } from '@company-agents/shared/contract/work';
import { inputFiles } from '@company-agents/shared/contract/workflow-definition';
import { z } from 'zod';
import { caps } from './budgets.ts';
import {
  AGENT_FIELDS,
  COMPANY_FIELDS,
  type Mapping,
  PROJECT_FIELDS,
  ROUTINE_FIELDS,
  schemaAt,
  TASK_FIELDS,
  TEAM_FIELDS,
} from './fields.ts';
import { OWN_SCHEMA } from './layout.ts';
import { SUBAGENT_KEYS } from './subagents.ts';
import { WORKSPACE_KEYS } from './work.ts';

/** Schemas by their places, such as `permissions.canCreateAgents`. */
type Places = Record<string, z.ZodType>;

const named = (...places: string[]): Places =>
  Object.fromEntries(places.map((place) => [place, z.unknown()]));

/** The keys that a mapping reads from one source, and `more` that are read by hand. */
function keysIn(source: 'front' | 'paperclip' | 'own', { schema, places }: Mapping, more: Places = {}) {
  const mapped = Object.entries(places).flatMap(([field, where]) =>
    [where]
      .flat()
      .filter((place) => place.startsWith(`${source}.`))
      // Another tool's values are checked one by one, when they are applied.
      .map((place) => [
        place.slice(source.length + 1),
        source === 'own' ? schemaAt(schema, field) : z.unknown(),
      ]),
  );
  return nested({ ...Object.fromEntries(mapped), ...more });
}

function nested(places: Places): z.ZodObject {
  const groups = Map.groupBy(Object.entries(places), ([place]) => place.replace(/\..*/, ''));
  const shape = [...groups].map(([key, entries]) => {
    const inner = entries.map(([place, schema]) => [place.slice(key.length + 1), schema]);
    return [key, (places[key] ?? nested(Object.fromEntries(inner))).optional()];
  });
  return z.strictObject(Object.fromEntries(shape));
}

const section = (entry: z.ZodType) => z.record(z.string(), entry.nullable()).nullish();

/** `.company-agents.yaml`. */
export const ownSidecar = keysIn('own', COMPANY_FIELDS, {
  schema: z.literal(OWN_SCHEMA),
  version: z.literal(1),
  'company.budgets': caps,
}).extend({
  teams: section(keysIn('own', TEAM_FIELDS, { budgets: caps, paysFor: z.array(z.string()) })),
  agents: section(keysIn('own', AGENT_FIELDS, { budgets: caps, team: z.string().nullable() })),
  projects: section(keysIn('own', PROJECT_FIELDS, { client: z.string(), work: workSettings })),
  tasks: section(keysIn('own', TASK_FIELDS, { work: workSettings })),
  routines: section(keysIn('own', ROUTINE_FIELDS, { triggers: newTriggers, work: workSettings })),
  workflows: section(nested({ source: z.string(), files: inputFiles, budgets: caps })),
});

const inputs = {
  'inputs.env': z.record(z.string(), nested(named('kind', 'requirement', 'description', 'default'))),
};
const theirTrigger = nested(named('kind', 'cronExpression', 'timezone', 'signingMode', 'replayWindowSec'));
const theirWorkspace = nested(
  named('name', 'sourceType', 'isPrimary', ...Object.values(WORKSPACE_KEYS).flat()),
);

/** What is applied of `.paperclip.yaml`. An adapter's settings are accounted for once the adapter is known. */
export const paperclipSidecar = nested({
  ...named('schema', 'schemaVersion', 'company.budgetMonthlyCents'),
  ...inputs,
}).extend({
  teams: section(nested(named('budgetMonthlyCents'))),
  agents: section(
    keysIn('paperclip', AGENT_FIELDS, {
      ...named(
        'adapter.type',
        'adapter.config',
        'runtime.heartbeat.enabled',
        'runtime.heartbeat.wakeOnDemand',
      ),
      ...inputs,
    }),
  ),
  projects: section(
    keysIn('paperclip', PROJECT_FIELDS, {
      ...named('leadAgentSlug'),
      workspaces: z.record(z.string(), theirWorkspace),
    }),
  ),
  tasks: section(
    keysIn('paperclip', TASK_FIELDS, {
      ...named('status', 'parent', 'blockedBy'),
      comments: z.array(nested(named('body', 'authorType'))),
    }),
  ),
  routines: section(
    keysIn('paperclip', ROUTINE_FIELDS, {
      ...named('concurrencyPolicy', 'catchUpPolicy'),
      triggers: z.array(theirTrigger),
    }),
  ),
});

/** These describe or arrange a document, whatever its kind. */
const COMMON = named(
  ...['name', 'description', 'slug', 'schema', 'kind', 'version', 'license', 'authors', 'homepage', 'tags'],
  ...['metadata', 'sources', 'includes', 'docs', 'requirements.secrets'],
);
const WORK = {
  ...COMMON,
  ...named(
    'assignee',
    'project',
    'recurring',
    'schedule.recurrence',
    'schedule.timezone',
    'schedule.startsAt',
  ),
};

/** The front matter of each kind of document. */
export const FRONT_MATTER = {
  company: keysIn('front', COMPANY_FIELDS, COMMON),
  team: keysIn('front', TEAM_FIELDS, { ...COMMON, ...named('manager', 'skills') }),
  agent: keysIn('front', AGENT_FIELDS, { ...COMMON, ...named('reportsTo', 'skills', ...SUBAGENT_KEYS) }),
  project: keysIn('front', PROJECT_FIELDS, { ...COMMON, ...named('owner') }),
  task: keysIn('front', TASK_FIELDS, WORK),
  routine: keysIn('front', ROUTINE_FIELDS, WORK),
  // A skill's file reaches the agent CLI whole, which reads these itself.
  skill: nested({
    ...COMMON,
    ...named(
      'key',
      'compatibility',
      'allowed-tools',
      'argument-hint',
      'when_to_use',
      'model',
      'context',
      'agent',
    ),
    ...named('disable-model-invocation', 'user-invocable'),
  }),
};
