import { slugify } from '@company-agents/shared/text';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allClients, allProjects, idOf, labeller, optionalIdOf } from '../terminal/lookups.ts';
import { printable, table } from '../terminal/output.ts';

interface ProjectOptions {
  name?: string;
  description?: string;
  client?: string;
  lead?: string;
}

export function addCommands(program: Command): void {
  const project = program.command('project').description('group tasks, to attribute their cost');
  withProjectOptions(project.command('create').description('create a project'))
    .requiredOption('--name <name>', 'its name')
    .action(action(createProject));
  project.command('list').description('list projects').action(action(listProjects));
  withProjectOptions(project.command('update <project>').description('change a project'))
    .option('--name <name>', 'its name')
    .action(action(updateProject));

  const client = program.command('client').description('whom projects are for');
  client
    .command('create')
    .description('create a client')
    .requiredOption('--name <name>', 'its name')
    .action(action(createClient));
  client.command('list').description('list clients').action(action(listClients));
}

function withProjectOptions(command: Command): Command {
  return command
    .option('--description <text>', 'what it is for')
    .option('--client <client>', 'whom it is for, or none')
    .option('--lead <agent>', 'the agent that leads it, or none');
}

async function projectFields(cli: Cli, { description, client, lead }: ProjectOptions) {
  return {
    description,
    clientId: await optionalIdOf(cli, 'client', client),
    leadAgentId: await optionalIdOf(cli, 'agent', lead),
  };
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
  await cli.print(project, () => printable(`Created project ${project.slug}.`));
}

async function updateProject(cli: Cli, options: ProjectOptions, ref: string): Promise<void> {
  const body = { name: options.name, ...(await projectFields(cli, options)) };
  const project = await cli.call('projects.update', { projectId: await idOf(cli, 'project', ref), body });
  await cli.print(project, () => printable(`Changed project ${project.slug}.`));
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
      [...NAMED, { heading: 'client', cell: ({ clientId }) => client(clientId) }],
      'No projects yet.',
    );
  });
}

async function listClients(cli: Cli): Promise<void> {
  const clients = await allClients(cli);
  await cli.print(clients, () => table(clients, NAMED, 'No clients yet.'));
}
