import type { Routine } from '@company-agents/shared/contract/routines';
import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { byId, employed, useAgents, useProjects } from '../../api/org.ts';
import { useAll, useCall, useGet } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { EditButton } from '../../ui/edit.tsx';
import { MoneyField, SelectField, TextArea, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { usd } from '../../ui/format.ts';
import { Page, Section } from '../../ui/layout.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { scheduleInWords, timeZones } from '../../ui/schedule.ts';
import { Loaded, Nothing, Unreadable } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { AgentName, named } from '../names/names.tsx';
import { settingsIn, WorkFields, withSettings, withWork } from '../work/work-fields.tsx';
import { WorkflowRuns } from './run-list.tsx';
import { Starts, settingsOf, Triggers } from './triggers.tsx';

const scheduleOf = (routine?: Partial<Routine>) =>
  routine?.triggers?.find((trigger) => trigger.kind === 'schedule');

/** The form has the first schedule as two fields of its own, so that an edit can merge them like any other. */
function editable(routine: Routine) {
  const schedule = scheduleOf(routine);
  return {
    ...withSettings(routine),
    schedule: schedule?.cronExpression ?? null,
    timeZone: schedule?.timezone ?? null,
  };
}

const fieldsOf = (values: Values) => ({
  title: values.text('title'),
  description: values.text('description'),
  assigneeAgentId: values.optional('assigneeAgentId'),
  projectId: values.optional('projectId'),
  budgetUsd: values.usd('budgetUsd'),
  schedule: values.optional('cron'),
  timeZone: values.optional('timezone'),
  ...settingsIn(values),
});

export function Routines() {
  return (
    <Section title="Routines" note="Tasks that recur" actions={<NewRoutine />}>
      <Loaded query={useAll('routines.list', {})} empty={<Nothing>No task recurs.</Nothing>}>
        {(rows) => (
          <Table
            rows={rows}
            columns={[
              {
                head: 'Routine',
                look: 'fill',
                cell: ({ id, title }) => (
                  <Link href={`/workflows/routines/${id}`} className="item-title">
                    {title}
                  </Link>
                ),
              },
              { head: 'Starts', look: 'desktop', cell: ({ triggers }) => <Starts triggers={triggers} /> },
              { head: 'Agent', cell: ({ assigneeAgentId }) => <AgentName id={assigneeAgentId} /> },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

export function RoutinePage({ params }: { params: { routineId: string } }) {
  const query = useGet('routines.get', params);
  return (
    <Page
      title={query.data?.title ?? 'Routine'}
      parent={['Workflows', '/workflows']}
      actions={query.data && <Actions routine={query.data} />}
    >
      <Loaded query={query}>
        {(routine) => (
          <>
            <Unreadable record={routine} />
            <Section
              title="Task"
              note={routine.budgetUsd !== null && `Up to ${usd(routine.budgetUsd)} each time`}
              actions={<AgentName id={routine.assigneeAgentId} />}
            >
              <div className="card padded">
                <Markdown text={routine.description || routine.title} />
              </div>
            </Section>
            <WorkflowRuns routineId={routine.id} />
            <Triggers triggers={routine.triggers} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Actions({ routine }: { routine: Routine }) {
  const call = useCall();
  const [, navigate] = useLocation();
  const routineId = routine.id;
  async function save({ schedule, timeZone, ...changes }: Partial<ReturnType<typeof fieldsOf>>) {
    const fields = withWork(changes, 'changed');
    if (schedule === undefined && timeZone === undefined)
      return call('routines.update', { routineId, body: fields });
    const latest = await call('routines.get', { routineId });
    const triggers = latest.triggers.map((trigger) =>
      trigger === scheduleOf(latest)
        ? settingsOf({
            ...trigger,
            cronExpression: schedule ?? trigger.cronExpression,
            timezone: timeZone === undefined ? trigger.timezone : timeZone,
          })
        : settingsOf(trigger),
    );
    return call('routines.update', { routineId, body: { ...fields, triggers } });
  }
  return (
    <>
      <FormButton
        label="Remove"
        look="quiet"
        title="Remove this routine?"
        submit="Remove it"
        needs="routines.delete"
        onSubmit={() => call('routines.delete', { routineId }).then(() => navigate('/workflows'))}
      >
        <p>Its triggers go, and its runs under way are cancelled.</p>
      </FormButton>
      <EditButton
        title="Edit the routine"
        record={editable(routine)}
        needs="routines.update"
        fieldsOf={fieldsOf}
        read={() => call('routines.get', { routineId }).then(editable)}
        save={save}
      >
        {(opened) => <RoutineFields routine={opened} />}
      </EditButton>
      <Action
        label="Run"
        icon="play"
        look="primary"
        needs="routines.run"
        run={() => call('routines.run', { routineId, body: { source: 'manual' } })}
      />
    </>
  );
}

function NewRoutine() {
  const call = useCall();
  function create(values: Values) {
    const { schedule, timeZone: timezone, ...fields } = withWork(fieldsOf(values), 'new');
    const triggers = [{ kind: 'schedule' as const, cronExpression: schedule ?? '', timezone }];
    return call('routines.create', { body: { id: values.id, ...fields, triggers } });
  }
  return (
    <FormButton
      label="New routine"
      icon="plus"
      look="quiet"
      title="New routine"
      submit="Create routine"
      draft="new routine"
      needs="routines.create"
      onSubmit={create}
    >
      <RoutineFields />
    </FormButton>
  );
}

function RoutineFields({ routine }: { routine?: ReturnType<typeof editable> }) {
  const schedule = scheduleOf(routine);
  const [cron, setCron] = useState(schedule?.cronExpression ?? '0 9 * * 1');
  const words = scheduleInWords(cron);
  const [projectId, setProjectId] = useState(routine?.projectId);
  const projects = useProjects().data;
  return (
    <>
      <TextField label="Title" name="title" required defaultValue={routine?.title} />
      <TextArea label="Description" name="description" defaultValue={routine?.description} />
      <div className="fields">
        <SelectField
          label="Agent"
          name="assigneeAgentId"
          required
          defaultValue={routine?.assigneeAgentId ?? ''}
          options={named(employed(useAgents().data), 'Choose one')}
        />
        <SelectField
          label="Project"
          name="projectId"
          defaultValue={routine?.projectId ?? ''}
          onInput={({ currentTarget }) => setProjectId(currentTarget.value)}
          options={named(projects, 'None')}
        />
        <MoneyField
          label="Budget each time ($)"
          name="budgetUsd"
          amount={routine?.budgetUsd}
          placeholder="The agent's"
        />
      </div>
      <WorkFields given={routine} inherited={byId(projects).get(projectId ?? '')?.work} />
      {(schedule || !routine) && (
        <div className="fields">
          <TextField
            label="Schedule"
            name="cron"
            required
            defaultValue={cron}
            onInput={({ currentTarget }) => setCron(currentTarget.value)}
            hint={words === cron ? 'A cron expression, such as 0 9 * * 1.' : words}
          />
          <SelectField
            label="Time zone"
            name="timezone"
            defaultValue={schedule?.timezone ?? ''}
            options={[['', "The company's"], ...timeZones(schedule?.timezone)]}
          />
        </div>
      )}
    </>
  );
}
