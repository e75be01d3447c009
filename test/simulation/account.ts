import { open, SEALED } from './wire.ts';

const UUID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;
const MOST_LINES = 90;

const NOUNS = {
  tasks: 'task',
  runs: 'run',
  teams: 'team',
  approvals: 'approval',
  comments: 'comment',
  workflows: 'workflow',
  routines: 'routine',
  workflow_runs: 'workflowRun',
};

/** Puts a history into words, with names such as `task3` in place of ids. */
export function accountOf(world, log, failure) {
  world.tables.forget();
  const names = new Map([[world.company.id, 'company']]);
  for (const [table, noun] of Object.entries(NOUNS))
    for (const [index, { id }] of world.rows(table).entries()) names.set(id, `${noun}${index + 1}`);
  for (const { id, slug, name } of [...world.rows('agents'), ...world.machines]) names.set(id, slug ?? name);

  const lines = log.map(([who, what, input, result]) =>
    [who, what, describe(input), result].filter(Boolean).join(' '),
  );
  if (lines.length > MOST_LINES) lines.splice(MOST_LINES - 10, lines.length - MOST_LINES, '…');
  return [...lines, `=> ${failure}`].join('\n').replace(UUID, (id) => names.get(id) ?? id.slice(0, 4));
}

/** Fields that say nothing are left out. One that is null at the top says something: it lifts or clears. */
function describe(value, depth = 0) {
  if (value === SEALED) return 'text';
  if (open(value)) return describe(open(value), depth);
  if (typeof value !== 'object' || value === null)
    return value === undefined || (value === null && depth > 1) ? '' : String(value);
  const isList = Array.isArray(value);
  const parts = Object.entries(value).flatMap(([key, part]) => {
    const said = describe(part, depth + 1);
    return said ? [isList ? said : `${key}: ${said}`] : [];
  });
  if (!parts.length) return '';
  return isList ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
}
