import type { Routine } from '@company-agents/shared/contract/routines';
import { Link, useLocation } from 'wouter';
import { changesTo } from '../../api/changes-to.ts';
import { employed, useAgents } from '../../api/org.ts';
import { useAll, useCall, useGet } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { SelectField, TextArea, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { Page, Section } from '../../ui/layout.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { Loaded, Nothing, Unreadable } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { AgentName, named } from '../names/names.tsx';
import { WorkflowRuns } from './run-list.tsx';
import { Starts, Triggers } from './triggers.tsx';

const fieldsOf = (values: Values) => ({
  title: values.text('title'),
  description: values.text('description'),
  assigneeAgentId: values.optional('assigneeAgentId'),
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
            <Section title="Task" actions={<AgentName id={routine.assigneeAgentId} />}>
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
      <FormButton
        label="Edit"
        title="Edit the routine"
        submit="Save"
        needs="routines.update"
        onSubmit={(values) =>
          call('routines.update', { routineId, body: changesTo(routine, fieldsOf(values)) })
        }
      >
        <RoutineFields routine={routine} />
      </FormButton>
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
    const triggers = [{ kind: 'schedule' as const, cronExpression: values.text('cron') }];
    return call('routines.create', { body: { id: values.id, ...fieldsOf(values), triggers } });
  }
  return (
    <FormButton
      label="New routine"
      icon="plus"
      look="quiet"
      title="New routine"
      submit="Create routine"
      needs="routines.create"
      onSubmit={create}
    >
      <RoutineFields />
      <TextField
        label="Schedule"
        name="cron"
        required
        defaultValue="0 9 * * 1"
        hint="A cron expression, in the company's time zone."
      />
    </FormButton>
  );
}

function RoutineFields({ routine }: { routine?: Routine }) {
  return (
    <>
      <TextField label="Title" name="title" required defaultValue={routine?.title} />
      <TextArea label="Description" name="description" defaultValue={routine?.description} />
      <SelectField
        label="Agent"
        name="assigneeAgentId"
        required
        defaultValue={routine?.assigneeAgentId ?? ''}
        options={named(employed(useAgents().data), 'Choose one')}
      />
    </>
  );
}
