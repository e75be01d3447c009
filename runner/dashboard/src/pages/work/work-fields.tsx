import type { WorkSettings, WorkSpec } from '@company-agents/shared/contract/work';
import { employed, useAgents } from '../../api/org.ts';
import { SelectField, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { named } from '../names/names.tsx';

const SETTINGS = ['repository', 'base', 'setup', 'check', 'reviewer', 'land'] as const;
type Setting = (typeof SETTINGS)[number];
type Flat = Record<Setting, string | null>;

export const LANDINGS = {
  branch: 'Leave it on its branch',
  pr: 'Open a pull request',
  merge: 'Merge it into the base',
};

const flat = (read: (name: Setting) => string | null | undefined) =>
  Object.fromEntries(SETTINGS.map((name) => [name, read(name) ?? null])) as Flat;

/** A record with the settings in force as fields of its own, so that an edit sends only those that it changed. */
export const withSettings = <Record extends { work?: WorkSpec | null }>(record: Record) => ({
  ...record,
  ...flat((name) => record.work?.own?.[name] ?? record.work?.[name]),
});

export const settingsIn = (values: Values) => flat((name) => values.optional(name));

/** Gathers the settings among `fields` into `work`. For a new record, one that was left empty comes from the project. */
export function withWork<Fields extends Partial<Flat>>(fields: Fields, record: 'new' | 'changed') {
  const isSetting = ([name]: [string, unknown]) => SETTINGS.includes(name as Setting);
  const entries = Object.entries(fields);
  const work = entries.filter((entry) => isSetting(entry) && (record === 'changed' || entry[1] !== null));
  return {
    ...(Object.fromEntries(entries.filter((entry) => !isSetting(entry))) as Omit<Fields, Setting>),
    ...(work.length > 0 && { work: Object.fromEntries(work) as WorkSettings }),
  };
}

/** `inherited` is the project's, for a new record. */
export function WorkFields({ given, inherited }: { given?: Partial<Flat>; inherited?: WorkSpec | null }) {
  const agents = employed(useAgents().data);
  const text = (name: Setting, example: string) => ({
    name,
    defaultValue: given?.[name] ?? '',
    placeholder: inherited?.[name] ?? example,
    spellCheck: false,
  });
  return (
    <>
      <TextField label="Repository" {...text('repository', 'owner/name, an address, or a full path')} />
      <details open={SETTINGS.slice(1).some((name) => given?.[name])}>
        <summary className="field-label">Check, review and landing</summary>
        <div className="stack more-fields">
          <div className="fields">
            <TextField label="Set-up command" {...text('setup', 'None')} />
            <TextField label="Check command" {...text('check', 'None')} />
          </div>
          <div className="fields">
            <TextField label="Base branch" {...text('base', "The remote's default")} />
            <SelectField
              label="Reviewer"
              name="reviewer"
              defaultValue={given?.reviewer ?? ''}
              options={[
                ['', inherited?.reviewer ? "The project's" : 'Nobody'],
                ['person', 'A person'],
                ...named(agents),
              ]}
            />
          </div>
          <SelectField
            label="When it is done"
            name="land"
            defaultValue={given?.land ?? ''}
            options={
              inherited?.land || given?.land === 'branch'
                ? [['', inherited?.land ? 'As the project says' : 'The default'], ...Object.entries(LANDINGS)]
                : [['', LANDINGS.branch], ...Object.entries(LANDINGS).slice(1)]
            }
          />
        </div>
      </details>
    </>
  );
}
