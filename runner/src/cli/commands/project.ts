import type { Project } from '@company-agents/shared/contract/projects';
import { slugify } from '@company-agents/shared/text';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, allClients, allProjects, labeller, optionalIdOf } from '../terminal/lookups.ts';
import { noneAsNull } from '../terminal/options.ts';
import { fields, printable, table } from '../terminal/output.ts';
import { type WorkOptions, withWorkOptions, workOf } from './work-options.ts';
import { addTrustCommands } from './work-trust.ts';
import { settingFacts } from './work-view.ts';

interface ProjectOptions extends WorkOptions {
  name?: string;
  description?: string;
  client?: string;
  lead?: string;
  watchLabel?: string;
}

export function addCommands(program: Command): void {
  const project = program
    .command('project')
    .description('group tasks, to give them a repository and attribute their cost');
  withProjectOptions(project.command('create').description('create a project'))
    .requiredOption('--name <name>', 'its name')
    .action(action(createProject));
  project.command('list').description('list projects').action(action(listProjects));
  project
    .command('show <project>')
    .description('show a project and its settings')
    .action(action(showProject));
  withProjectOptions(project.command('update <project>').description('change a project'))
    .option('--name <name>', 'its name')
    .action(action(updateProject));
  addTrustCommands(project, 'project');

  const client = program.command('client').description('whom projects are for');
  client
    .command('create')
    .description('create a client')
    .requiredOption('--name <name>', 'its name')
    .action(action(createClient));
  client.command('list').description('list clients').action(action(listClients));
}

function withProjectOptions(command: Command): Command {
  command
    .option('--description <text>', 'what it is for')
    .option('--client <client>', 'whom it is for, or none')
    .option('--lead <agent>', 'the agent that leads it, or none')
    .option('--watch-label <label>', 'GitHub issues with this label become tasks for its lead, or none');
  return withWorkOptions(command);
}

async function projectFields(cli: Cli, options: ProjectOptions, current?: Project) {
  const { description, client, lead } = options;
  return {
    description,
    work: await workOf(cli, options, current?.work),
    watchLabel: noneAsNull(options.watchLabel),
    clientId: await optionalIdOf(cli, 'client', client),
    leadAgentId: await optionalIdOf(cli, 'agent', lead),
  };
}

async function showProject(cli: Cli, _: object, ref: string): Promise<void> {
  const project = pickByName(await allProjects(cli), ref, 'project');
  await cli.print(project, async () => {
    const agent = labeller(await allAgents(cli));
    return fields({
      Project: `${project.slug}: ${project.name}`,
      Id: project.id,
      Client: labeller(await allClients(cli))(project.clientId),
      ...projectFacts(project, agent),
      Description: project.description,
    });
  });
}

const projectFacts = ({ work, watchLabel, leadAgentId }: Project, agent: (id: string | null) => string) => ({
  Lead: agent(leadAgentId),
  ...settingFacts(work, agent),
  Watches: watchLabel && `issues labelled ${watchLabel}`,
});

/** What was done to a project, and the settings that its tasks now get. */
function printChange(cli: Cli, verb: string, project: Project): Promise<void> {
  return cli.print(project, async () => {
    const settings = project.work && fields(projectFacts(project, labeller(await allAgents(cli))));
    return [printable(`${verb} project ${project.slug}.`), settings].filter(Boolean).join('\n');
  });
}

/** These slugs are sealed, so only a machine with the key can see that one is taken. */
function unusedSlug(name: string, existing: { slug: string }[], noun: string): string {
  const slug = slugify(name) || noun;
  if (existing.some((each) => each.slug === slug))
    throw new UserError(`There is already a ${noun} "${slug}".`);
  return slug;
}

async function createProject(cli: Cli, options: ProjectOptions & { name: string }): Promise<void> {
  const { name } = options;
  const body = {
    name,
    slug: unusedSlug(name, await allProjects(cli), 'project'),
    ...(await projectFields(cli, options)),
  };
  const project = await cli.call('projects.create', { body });
  await printChange(cli, 'Created', project);
}

async function updateProject(cli: Cli, options: ProjectOptions, ref: string): Promise<void> {
  const current = pickByName(await allProjects(cli), ref, 'project');
  const body = { name: options.name, ...(await projectFields(cli, options, current)) };
  const project = await cli.call('projects.update', { projectId: current.id, body });
  await printChange(cli, 'Changed', project);
}

async function createClient(cli: Cli, { name }: { name: string }): Promise<void> {
  const client = await cli.call('clients.create', {
    body: { name, slug: unusedSlug(name, await allClients(cli), 'client') },
  });
  await cli.print(client, () => printable(`Created client ${client.slug}.`));
}

const NAMED = [
  { heading: 'slug', cell: ({ slug }: { slug: string }) => slug },
  { heading: 'name', cell: ({ name }: { name: string }) => name },
];

async function listProjects(cli: Cli): Promise<void> {
  const projects = await allProjects(cli);
  await cli.print(projects, async () => {
    const client = labeller(await allClients(cli));
    return table(
      projects,
      [
        ...NAMED,
        { heading: 'client', cell: ({ clientId }) => client(clientId) },
        { heading: 'repository', cell: ({ work }) => work?.repository },
      ],
      'No projects yet.',
    );
  });
}

async function listClients(cli: Cli): Promise<void> {
  const clients = await allClients(cli);
  await cli.print(clients, () => table(clients, NAMED, 'No clients yet.'));
}
