import type { WorkSetting, WorkSpec } from '@company-agents/shared/contract/work';
import { parseDuration, parseList } from '@company-agents/shared/input/values';
import { byId, employed, useAgents } from '../../api/org.ts';
import { type Options, SelectField, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { named } from '../names/names.tsx';

// A form has a record's own settings, as text. An empty field takes the project's, and `none` lifts that.

const SETTINGS: WorkSetting[] = [
  'repository',
  'base',
  'setup',
  'check',
  'checkTimeoutSec',
  'reviewer',
  'protectedPaths',
  'land',
];
type Flat = Record<WorkSetting, string | null>;

export const LIFTED = 'none';

export const LANDINGS = {
  branch: 'Leave it on its branch',
  pr: 'Open a pull request',
  merge: 'Merge it into the base',
};

const flat = (read: (name: WorkSetting) => string | null) =>
  Object.fromEntries(SETTINGS.map((name) => [name, read(name)])) as Flat;

const asText = (value: WorkSpec[WorkSetting]) =>
  value === null ? LIFTED : [value].flat().join(', ') || null;

function fromText(name: WorkSetting, text: string) {
  if (text.toLowerCase() === LIFTED) return null;
  if (name === 'checkTimeoutSec') return Math.ceil(parseDuration(text));
  return name === 'protectedPaths' ? parseList(text) : text;
}

/** A record with its own settings as fields, so that an edit sends only those that it changed. */
export const withSettings = <Record extends { work?: WorkSpec | null }>(record: Record) => ({
  ...record,
  ...flat((name) => asText(record.work?.own?.[name])),
});

export const settingsIn = (values: Values) => flat((name) => values.optional(name));

/** Gathers the settings among `fields` into `work`. */
export function withWork<Fields extends Partial<Flat>>(fields: Fields, record: 'new' | 'changed') {
  const work: WorkSpec = {};
  for (const name of SETTINGS) {
    const text = fields[name];
    if (text) Object.assign(work, { [name]: fromText(name, text) });
    else if (text === null && record === 'changed') work.inherit = [...(work.inherit ?? []), name];
  }
  const others = Object.entries(fields).filter(([name]) => !SETTINGS.includes(name as WorkSetting));
  return {
    ...(Object.fromEntries(others) as Omit<Fields, WorkSetting>),
    ...(Object.keys(work).length > 0 && { work }),
  };
}

interface Props {
  given?: Partial<Flat>;
  /** The settings of its project. */
  inherited?: WorkSpec | null;
}

export function WorkFields({ given, inherited }: Props) {
  const agents = useAgents().data;
  const field = (name: WorkSetting) => ({ name, defaultValue: given?.[name] ?? '' });
  const text = (name: WorkSetting, otherwise: string) => ({
    ...field(name),
    placeholder: asText(inherited?.[name] ?? undefined) ?? otherwise,
    spellCheck: false,
  });
  /** Where the project has no say, `usual` is what an empty field means. */
  const choice = (name: WorkSetting, projects: string | undefined, usual: string, others: Options) => {
    const first: Options = [['', projects ? `The project's: ${projects}` : usual]];
    const lifted: Options = projects || given?.[name] === LIFTED ? [[LIFTED, usual]] : [];
    return { ...field(name), options: [...first, ...lifted, ...others] };
  };
  const reviewer = inherited?.reviewer && (byId(agents).get(inherited.reviewer)?.name ?? 'A person');
  const landings = Object.entries(LANDINGS).slice(given?.land === 'branch' ? 0 : 1);
  return (
    <>
      <TextField
        label="Repository"
        {...text('repository', 'owner/name, an address, or a full path')}
        hint={
          inherited?.repository &&
          `Here and below, an empty field takes the project's setting, and “${LIFTED}” does without it.`
        }
      />
      <details open={SETTINGS.slice(1).some((name) => given?.[name])}>
        <summary className="field-label">Check, review and landing</summary>
        <div className="stack more-fields">
          <div className="fields">
            <TextField label="Set-up command" {...text('setup', 'None')} />
            <TextField label="Base branch" {...text('base', "The remote's default")} />
          </div>
          <div className="fields">
            <TextField label="Check command" {...text('check', 'None')} />
            <TextField label="Time limit of the check" {...text('checkTimeoutSec', 'Such as 10m')} />
          </div>
          <div className="fields">
            <SelectField
              label="Reviewer"
              {...choice('reviewer', reviewer ?? undefined, 'Nobody', [
                ['person', 'A person'],
                ...named(employed(agents)),
              ])}
            />
            <SelectField
              label="When it is done"
              {...choice(
                'land',
                inherited?.land ? LANDINGS[inherited.land] : undefined,
                LANDINGS.branch,
                landings,
              )}
            />
          </div>
          <TextField
            label="Protected paths"
            {...text('protectedPaths', 'None')}
            hint="A change to one of these needs a person's review. Separate them by commas."
          />
        </div>
      </details>
    </>
  );
}
