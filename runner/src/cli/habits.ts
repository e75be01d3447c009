import type { Command } from 'commander';
import { action, type Cli } from './terminal/cli.ts';
import { idOf } from './terminal/lookups.ts';
import { openPage } from './terminal/web.ts';

const ALIASES: Record<string, string> = { list: 'ls', show: 'view', update: 'edit' };

/** The dashboard's page for each command that takes `--web`. */
const PAGES: Record<string, string | ((cli: Cli, ref: string) => Promise<string>)> = {
  inbox: '',
  org: '/agents',
  'task list': '/tasks',
  'task show': async (cli, taskId) => `/tasks/${(await cli.call('tasks.get', { taskId })).number}`,
  'run list': '/runs',
  'run show': async (cli, ref) =>
    `/runs/${(await (await import('./commands/run-ref.ts')).findRun(cli, ref)).id}`,
  'agent list': '/agents',
  'agent show': async (cli, ref) => `/agents/${await idOf(cli, 'agent', ref)}`,
  'workflow list': '/workflows',
  'workflow show': (cli, ref) =>
    idOf(cli, 'workflow', ref).then(
      (id) => `/workflows/${id}`,
      async () => `/workflows/runs/${(await cli.call('workflowRuns.get', { workflowRunId: ref })).id}`,
    ),
  'approval list': '',
  'cost report': '/costs',
  'audit list': '/audit',
};

/** Gives every noun the spellings that `gh` has. */
export function addHabits(parent: Command, above: string[] = []): void {
  for (const command of parent.commands) {
    const path = [...above, command.name()];
    const [alias, page] = [ALIASES[command.name()], PAGES[path.join(' ')]];
    if (alias) command.alias(alias);
    if (page !== undefined) addWebOption(command, page);
    addHabits(command, path);
  }
}

function addWebOption(command: Command, page: (typeof PAGES)[string]): void {
  const open = async (cli: Cli, _: object, ref: string) => {
    const given = command.options.filter(
      (each) => command.getOptionValueSource(each.attributeName()) === 'cli',
    );
    for (const { long } of given) if (long !== '--web') cli.warn(`${long} does not apply to the page.`);
    await openPage(cli, typeof page === 'string' ? page : await page(cli, ref));
  };
  command
    .option('-w, --web', 'open it in the dashboard')
    .on('option:web', () => command.action(action(open)));
}
