import { formatUsd } from '@company-agents/shared/money/dollars';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { openSecrets } from './secret.ts';

export function addCommands(program: Command): void {
  const integration = program
    .command('integration')
    .description("the MCP servers in this machine's config.json");
  integration.command('list').description('list them, with what each lacks').action(action(list));
  integration
    .command('check <name>')
    .description('start one, and list its tools as agents will see them')
    .action(action(check));
}

async function configOf({ home }: Cli) {
  return (await import('../../config/load.ts')).loadConfig(home.config);
}

async function list(cli: Cli): Promise<void> {
  const { describeIntegrations } = await import('../../equipment/integrations/describe.ts');
  const integrations = await describeIntegrations(await configOf(cli), () => openSecrets(cli));
  await cli.printTable(
    integrations,
    `No integrations. Declare one under "integrations" in ${cli.home.config}`,
    [
      { heading: 'name', cell: ({ name }) => name },
      { heading: 'type', cell: ({ type }) => type },
      { heading: 'scope', cell: ({ scope }) => scope },
      { heading: 'target', cell: ({ target }) => target, width: 40 },
      { heading: 'secrets', cell: ({ secrets }) => secrets.join(', ') },
      { heading: 'status', cell: ({ problems }) => problems.join(' ') || 'ready', width: 300 },
    ],
  );
}

async function check(cli: Cli, _: object, typed: string): Promise<void> {
  const name = typed.toLowerCase();
  const config = new Map(Object.entries((await configOf(cli)).integrations)).get(name);
  if (!config) throw new UserError(`There is no integration "${name}" in ${cli.home.config}.`);
  const { checkIntegration } = await import('../../equipment/integrations/check.ts');
  const { offered, warnings } = await checkIntegration(cli.home, await openSecrets(cli), name, config);
  for (const warning of warnings) cli.warn(warning);
  const tools = offered.map(({ tool, ...terms }) => ({
    ...terms,
    serverName: tool.name,
    description: tool.description ?? '',
  }));
  await cli.printTable(tools, 'It started, and offers no tools.', [
    { heading: 'tool', cell: (tool) => tool.name },
    { heading: 'price', cell: ({ priceUsd }) => priceUsd > 0 && formatUsd(priceUsd), numeric: true },
    { heading: 'approval', cell: ({ approval }) => approval && 'yes' },
    { heading: 'description', cell: ({ description }) => description },
  ]);
}
