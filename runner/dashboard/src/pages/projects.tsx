import type { Call } from '@company-agents/shared/api/routes';
import { readAll } from '@company-agents/shared/contract/paging';
import type { Project } from '@company-agents/shared/contract/projects';
import { slugify } from '@company-agents/shared/text';
import { useState } from 'react';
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
import { SubjectName } from './names/subject-name.tsx';
import { RepositoryName } from './work/work-facts.tsx';
import { settingsIn, WorkFields, withSettings, withWork } from './work/work-fields.tsx';

const fieldsOf = (values: Values) => ({
  name: values.text('name'),
  description: values.text('description'),
  leadAgentId: values.optional('leadAgentId'),
  clientId: values.optional('clientId'),
  newClient: values.optional('newClient'),
  watchLabel: values.optional('watchLabel'),
  ...settingsIn(values),
});

const NEW_CLIENT = 'new';

const editable = (project: Project) => ({
  ...withSettings(project),
  watchLabel: project.watchLabel ?? null,
  newClient: null,
});

/** Slugs are sealed, so only a page with the key can see that one is taken. */
function unusedSlug(name: string, noun: string, taken: { slug: string }[]): string {
  const wanted = slugify(name) || noun;
  let slug = wanted;
  for (let count = 2; taken.some((each) => each.slug === slug); count++) slug = `${wanted}-${count}`;
  return slug;
}

/** Makes the client that was named in the form. If the project is then refused, the next try finds that client. */
async function withClient<Fields extends { newClient?: string | null }>(
  call: Call,
  { newClient: name, ...fields }: Fields,
) {
  if (!name) return fields;
  const clients = await readAll((query) => call('clients.list', { query }));
  const client =
    clients.find((each) => each.name.toLowerCase() === name.toLowerCase()) ??
    (await call('clients.create', { body: { name, slug: unusedSlug(name, 'client', clients) } }));
  return { ...fields, clientId: client.id };
}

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
    <Page title="Projects" actions={<NewProject taken={projects.data ?? []} />}>
      <Loaded query={projects} empty={empty}>
        {(rows) => (
          <Table
            rows={rows.map(editable)}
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
                cell: ({ work }) =>
                  work?.repository && <RepositoryName address={work.own?.repository ?? work.repository} />,
              },
              {
                head: 'Client',
                look: 'desktop',
                cell: ({ clientId }) => clientId && <SubjectName kind="client" id={clientId} />,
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
                      (await projects.refetch()).data?.map(editable).find(({ id }) => id === project.id)
                    }
                    save={async (changes) =>
                      call('projects.update', {
                        projectId: project.id,
                        body: await withClient(call, withWork(changes, 'changed')),
                      })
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

function NewProject({ taken }: { taken: Project[] }) {
  const call = useCall();
  async function create(values: Values) {
    const fields = await withClient(call, withWork(fieldsOf(values), 'new'));
    await call('projects.create', {
      body: { id: values.id, slug: unusedSlug(fields.name, 'project', taken), ...fields },
    });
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

function ProjectFields({ project }: { project?: ReturnType<typeof editable> }) {
  const clients = useAll('clients.list', {}).data;
  const leads = employed(useAgents().data);
  const [isNewClient, setNewClient] = useState(false);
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
        <SelectField
          label="Client"
          name="clientId"
          defaultValue={project?.clientId ?? ''}
          onInput={({ currentTarget }) => setNewClient(currentTarget.value === NEW_CLIENT)}
          options={[...named(clients, 'None'), [NEW_CLIENT, 'New client…']]}
        />
        {isNewClient && <TextField label="The client's name" name="newClient" required pattern=".*\S.*" />}
      </div>
      <TextField
        label="GitHub label to watch"
        name="watchLabel"
        defaultValue={project?.watchLabel ?? ''}
        placeholder="None"
        hint="An open issue with this label becomes a task for the lead."
      />
    </>
  );
}
