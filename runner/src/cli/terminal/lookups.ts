import { readAll } from '@company-agents/shared/contract/paging';
import type { Task } from '@company-agents/shared/contract/tasks';
import { UserError } from '../../base/errors.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import type { Cli } from './cli.ts';
import { isNone } from './options.ts';
import { shortId } from './output.ts';

export const allAgents = (cli: Cli) => readAll((query) => cli.call('agents.list', { query }));
export const allTeams = (cli: Cli) => readAll((query) => cli.call('teams.list', { query }));
export const allProjects = (cli: Cli) => readAll((query) => cli.call('projects.list', { query }));
export const allClients = (cli: Cli) => readAll((query) => cli.call('clients.list', { query }));
export const allWorkflows = (cli: Cli) => readAll((query) => cli.call('workflows.list', { query }));
export const allRoutines = (cli: Cli) => readAll((query) => cli.call('routines.list', { query }));

const READS_AT_ONCE = 16;

const FINDERS = {
  workflow: (cli: Cli, ref: string) => cli.call('workflows.get', { workflowId: ref }),
  agent: (cli: Cli, ref: string) => cli.call('agents.get', { agentId: ref }),
  team: (cli: Cli, ref: string) => cli.call('teams.get', { teamId: ref }),
  task: (cli: Cli, ref: string) => cli.call('tasks.get', { taskId: ref }),
  project: async (cli: Cli, ref: string) => pickByName(await allProjects(cli), ref, 'project'),
  client: async (cli: Cli, ref: string) => pickByName(await allClients(cli), ref, 'client'),
  runner: async (cli: Cli, ref: string) => pickByName(await cli.call('runners.list', {}), ref, 'machine'),
};

export type Kind = keyof typeof FINDERS;

export async function idOf(cli: Cli, kind: Kind, ref: string): Promise<string> {
  if (!ref.trim()) throw new UserError(`Name the ${kind}: it cannot be empty.`);
  return (await FINDERS[kind](cli, ref)).id;
}

/** For an option: left out it changes nothing, and `none` clears the field. */
export async function optionalIdOf(
  cli: Cli,
  kind: Kind,
  ref: string | undefined,
): Promise<string | null | undefined> {
  if (ref === undefined) return undefined;
  return isNone(ref) ? null : idOf(cli, kind, ref);
}

/** Shows an id as the slug or name of the item that has it. */
export function labeller(
  items: { id: string; name: string; slug?: string }[],
): (id: string | null) => string {
  const labels = new Map(items.map(({ id, name, slug }) => [id, slug ?? name]));
  return (id) => (id ? (labels.get(id) ?? shortId(id)) : '');
}

export async function tasksById(cli: Cli, ids: string[]): Promise<Map<string, Task>> {
  const [wanted, tasks] = [[...new Set(ids)], new Map<string, Task>()];
  while (wanted.length) {
    const reads = wanted.splice(0, READS_AT_ONCE).map((taskId) => cli.call('tasks.get', { taskId }));
    for (const task of await Promise.all(reads)) tasks.set(task.id, task);
  }
  return tasks;
}
