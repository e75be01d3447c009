import type { Project } from '@company-agents/shared/contract/projects';
import { slugify } from '@company-agents/shared/text';
import { Link } from 'wouter';
import { employed, useAgents, useProjects } from '../api/org.ts';
import { useAll, useCall, useGet } from '../api/queries.ts';
import { FormButton } from '../ui/actions.tsx';
import { EditButton } from '../ui/edit.tsx';
import { SelectField, TextArea, TextField } from '../ui/fields.tsx';
import type { Values } from '../ui/form.tsx';
import { usd } from '../ui/format.ts';
import { Page } from '../ui/layout.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { Table } from '../ui/table.tsx';
import { AgentName, named } from './names/names.tsx';
import { RepositoryName } from './work/work-facts.tsx';
import { settingsIn, WorkFields, withSettings, withWork } from './work/work-fields.tsx';

const fieldsOf = (values: Values) => ({
  name: values.text('name'),
  description: values.text('description'),
  leadAgentId: values.optional('leadAgentId'),
  clientId: values.optional('clientId'),
  ...settingsIn(values),
});

export function ProjectsPage() {
  const call = useCall();
  const projects = useProjects();
  const costs = useGet('costs.report', { query: { by: 'project' } }).data?.rows;
  const empty = (
    <Empty icon="folder" title="No projects yet">
      A project groups tasks and their costs, and gives them a repository to work on.
    </Empty>
  );
  return (
    <Page title="Projects" actions={<NewProject taken={projects.data?.map(({ slug }) => slug) ?? []} />}>
      <Loaded query={projects} empty={empty}>
        {(rows) => (
          <Table
            rows={rows.map(withSettings)}
            columns={[
              {
                head: 'Project',
                look: 'fill',
                cell: ({ id, name }) => (
                  <Link href={`/tasks?project=${id}`} className="item-title">
                    {name}
                  </Link>
                ),
              },
              {
                head: 'Repository',
                look: 'desktop',
                cell: ({ repository }) => repository && <RepositoryName address={repository} />,
              },
              {
                head: 'Lead',
                look: 'desktop',
                cell: ({ leadAgentId }) => leadAgentId && <AgentName id={leadAgentId} />,
              },
              {
                head: 'Spent',
                look: 'end',
                cell: ({ id }) => costs && usd(costs.find(({ key }) => key === id)?.spentUsd ?? 0),
              },
              {
                cell: (project) => (
                  <EditButton
                    look="quiet"
                    title="Edit the project"
                    record={project}
                    needs="projects.update"
                    fieldsOf={fieldsOf}
                    read={async () =>
                      (await projects.refetch()).data?.map(withSettings).find(({ id }) => id === project.id)
                    }
                    save={(changes) =>
                      call('projects.update', { projectId: project.id, body: withWork(changes, 'changed') })
                    }
                  >
                    {(opened) => <ProjectFields project={opened} />}
                  </EditButton>
                ),
              },
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}

function NewProject({ taken }: { taken: string[] }) {
  const call = useCall();
  function create(values: Values) {
    const wanted = slugify(values.text('name')) || 'project';
    let slug = wanted;
    for (let count = 2; taken.includes(slug); count++) slug = `${wanted}-${count}`;
    return call('projects.create', { body: { id: values.id, slug, ...withWork(fieldsOf(values), 'new') } });
  }
  return (
    <FormButton
      label="New project"
      icon="plus"
      look="primary"
      title="New project"
      submit="Create project"
      needs="projects.create"
      draft="new project"
      onSubmit={create}
    >
      <ProjectFields />
    </FormButton>
  );
}

function ProjectFields({ project }: { project?: ReturnType<typeof withSettings<Project>> }) {
  const clients = useAll('clients.list', {}).data;
  const leads = employed(useAgents().data);
  return (
    <>
      <TextField label="Name" name="name" required defaultValue={project?.name} />
      <TextArea label="Description" name="description" defaultValue={project?.description} />
      <WorkFields given={project} />
      <div className="fields">
        <SelectField
          label="Lead"
          name="leadAgentId"
          defaultValue={project?.leadAgentId ?? ''}
          options={named(leads, 'Nobody')}
        />
        {Boolean(clients?.length || project?.clientId) && (
          <SelectField
            label="Client"
            name="clientId"
            defaultValue={project?.clientId ?? ''}
            options={named(clients, 'None')}
          />
        )}
      </div>
    </>
  );
}
