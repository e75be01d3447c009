import type { Team } from '@company-agents/shared/contract/teams';
import { employed, useAgents, useTeams } from '../../api/org.ts';
import { useCall } from '../../api/queries.ts';
import { FormButton } from '../../ui/actions.tsx';
import { EditButton } from '../../ui/edit.tsx';
import { SelectField, TextArea, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { AgentName, named } from '../names/names.tsx';

const fieldsOf = (values: Values) => ({
  name: values.text('name'),
  description: values.text('description'),
  managerAgentId: values.optional('managerAgentId'),
});

export function Teams() {
  const call = useCall();
  const query = useTeams();
  const agents = employed(useAgents().data);
  const empty = (
    <Empty icon="people" title="No teams">
      A team groups agents under one manager and one budget.
    </Empty>
  );
  return (
    <Loaded query={query} empty={empty}>
      {(teams) => (
        <Table
          rows={teams}
          columns={[
            {
              head: 'Team',
              look: 'fill',
              cell: ({ name, description }) => (
                <>
                  <span className="item-title">{name}</span> <span className="aside">{description}</span>
                </>
              ),
            },
            {
              head: 'Manager',
              look: 'desktop',
              cell: ({ managerAgentId }) => managerAgentId && <AgentName id={managerAgentId} />,
            },
            {
              head: 'Agents',
              look: 'end',
              cell: ({ id }) => agents.filter(({ teamId }) => teamId === id).length,
            },
            {
              cell: (team) => (
                <EditButton
                  look="quiet"
                  title="Edit the team"
                  record={team}
                  needs="teams.update"
                  fieldsOf={fieldsOf}
                  read={async () => (await query.refetch()).data?.find(({ id }) => id === team.id)}
                  save={(body) => call('teams.update', { teamId: team.id, body })}
                >
                  {(opened) => <TeamFields team={opened} />}
                </EditButton>
              ),
            },
          ]}
        />
      )}
    </Loaded>
  );
}

export function NewTeam() {
  const call = useCall();
  return (
    <FormButton
      label="New team"
      icon="plus"
      look="primary"
      title="New team"
      submit="Create team"
      needs="teams.create"
      draft="new team"
      onSubmit={(values) => call('teams.create', { body: { id: values.id, ...fieldsOf(values) } })}
    >
      <TeamFields />
    </FormButton>
  );
}

function TeamFields({ team }: { team?: Team }) {
  return (
    <>
      <TextField label="Name" name="name" required defaultValue={team?.name} />
      <TextArea label="Description" name="description" defaultValue={team?.description} />
      <SelectField
        label="Manager"
        name="managerAgentId"
        defaultValue={team?.managerAgentId ?? ''}
        options={named(employed(useAgents().data), 'Nobody')}
      />
    </>
  );
}
