import type { Company } from '@company-agents/shared/contract/companies';
import { changesTo } from '../../api/changes-to.ts';
import { useCall, useGet } from '../../api/queries.ts';
import { useStore } from '../../api/store.ts';
import { Action } from '../../ui/actions.tsx';
import { Segments, SelectField, TextArea, TextField } from '../../ui/fields.tsx';
import { Form, type Values } from '../../ui/form.tsx';
import { Page, Section } from '../../ui/layout.tsx';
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
      <Section title="Company" note="Shared by every member">
        <Loaded query={company}>{(data) => <CompanyForm key={JSON.stringify(data)} company={data} />}</Loaded>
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

function CompanyForm({ company }: { company: Company }) {
  const call = useCall();
  const save = (values: Values) =>
    call('companies.update', {
      body: {
        ...changesTo(company, {
          name: values.text('name'),
          description: values.text('description'),
          timezone: values.text('timezone'),
        }),
        settings: changesTo(company.settings, { maxAttempts: values.number('maxAttempts') ?? undefined }),
      },
    });
  return (
    <div className="card padded">
      <Form submit="Save company" needs="companies.update" done="Saved." onSubmit={save}>
        <div className="fields">
          <TextField label="Name" name="name" required defaultValue={company.name} />
          <SelectField
            label="Time zone"
            name="timezone"
            defaultValue={company.timezone}
            options={timeZones(company.timezone)}
          />
          <TextField
            label="Attempts at a task"
            name="maxAttempts"
            type="number"
            min={1}
            required
            defaultValue={company.settings.maxAttempts}
          />
        </div>
        <TextArea label="Description" name="description" defaultValue={company.description} />
      </Form>
    </div>
  );
}
