import type { Company } from '@company-agents/shared/contract/companies';
import { useCall, useGet } from '../../api/queries.ts';
import { useStore } from '../../api/store.ts';
import { Action } from '../../ui/actions.tsx';
import { EditButton } from '../../ui/edit.tsx';
import { Segments, SelectField, TextArea, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { Facts, Page, Section } from '../../ui/layout.tsx';
import { startNotifying } from '../../ui/notifications.tsx';
import { notifying, theme } from '../../ui/preferences.ts';
import { timeZones } from '../../ui/schedule.ts';
import { Loaded } from '../../ui/states.tsx';
import { MachineSettings } from './machine.tsx';
import { Sessions } from './sessions.tsx';

const THEMES = { system: 'System', light: 'Light', dark: 'Dark' };

export function SettingsPage() {
  const company = useGet('companies.get', {});
  return (
    <Page title="Settings" width="narrow">
      <Browser />
      <Sessions />
      <Section
        title="Company"
        note="Shared by every member"
        actions={company.data && <EditCompany company={company.data} />}
      >
        <Loaded query={company}>{(data) => <CompanyFacts company={data} />}</Loaded>
      </Section>
      <MachineSettings />
    </Page>
  );
}

function Browser() {
  const chosen = (useStore(theme) ?? 'system') as keyof typeof THEMES;
  const notified = useStore(notifying) === 'on';
  return (
    <Section title="This browser">
      <ul className="card rows">
        <li className="row setting">
          <span className="grow">Theme</span>
          <Segments
            label="Theme"
            value={chosen}
            options={THEMES}
            onChange={(next) => theme.set(next === 'system' ? null : next)}
          />
        </li>
        <li className="row setting">
          <span className="grow">Desktop notifications when something needs you</span>
          {notified ? (
            <Action label="Turn off" run={async () => notifying.set('off')} />
          ) : (
            <Action label="Turn on" run={startNotifying} />
          )}
        </li>
      </ul>
    </Section>
  );
}

function CompanyFacts({ company: { name, description, timezone, settings } }: { company: Company }) {
  return (
    <div className="card padded">
      <Facts
        facts={{
          Name: name,
          Description: description,
          'Time zone': timezone,
          Attempts: `${settings.maxAttempts} at a task`,
        }}
      />
    </div>
  );
}

const editable = ({ id, name, description, timezone, settings: { maxAttempts } }: Company) => ({
  id,
  name,
  description,
  timezone,
  maxAttempts,
});

const fieldsOf = (values: Values) => ({
  name: values.text('name'),
  description: values.text('description'),
  timezone: values.text('timezone'),
  maxAttempts: values.number('maxAttempts') ?? undefined,
});

function EditCompany({ company }: { company: Company }) {
  const call = useCall();
  return (
    <EditButton
      look="quiet"
      title="Edit the company"
      record={editable(company)}
      needs="companies.update"
      fieldsOf={fieldsOf}
      read={() => call('companies.get', {}).then(editable)}
      save={({ maxAttempts, ...fields }) =>
        call('companies.update', {
          body: { ...fields, ...(maxAttempts !== undefined && { settings: { maxAttempts } }) },
        })
      }
    >
      {(opened) => (
        <>
          <div className="fields">
            <TextField label="Name" name="name" required defaultValue={opened.name} />
            <SelectField
              label="Time zone"
              name="timezone"
              defaultValue={opened.timezone}
              options={timeZones(opened.timezone)}
            />
            <TextField
              label="Attempts at a task"
              name="maxAttempts"
              type="number"
              min={1}
              required
              defaultValue={opened.maxAttempts}
            />
          </div>
          <TextArea label="Description" name="description" defaultValue={opened.description} />
        </>
      )}
    </EditButton>
  );
}
