import type { Team } from '@company-agents/shared/contract/teams';
import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, allTeams, idOf, labeller, optionalIdOf } from '../terminal/lookups.ts';
import { listOrNone } from '../terminal/options.ts';
import { printable } from '../terminal/output.ts';

interface TeamOptions {
  name?: string;
  description?: string;
  manager?: string;
  paysFor?: string[];
}

export function addCommands(program: Command): void {
  const team = program.command('team').description('group agents, to cap and attribute their cost');

  team
    .command('create')
    .description('create a team')
    .requiredOption('--name <name>', 'its name')
    .option('--description <text>', 'what it does')
    .option('--manager <agent>', 'the agent that leads it')
    .action(action(create));

  team.command('list').description('list teams').action(action(list));

  team
    .command('update <team>')
    .description('change a team')
    .option('--name <name>', 'its name')
    .option('--description <text>', 'what it does')
    .option('--manager <agent>', 'the agent that leads it, or none')
    .option(
      '--pays-for <teams>',
      'interface agreements: the teams that may bill delegated work to it',
      listOrNone,
    )
    .action(action(update));
}

async function create(
  cli: Cli,
  { name, description, manager }: TeamOptions & { name: string },
): Promise<void> {
  const body = { name, description, managerAgentId: await optionalIdOf(cli, 'agent', manager) };
  await confirm(cli, 'Created', await cli.call('teams.create', { body }));
}

async function update(
  cli: Cli,
  { name, description, manager, paysFor }: TeamOptions,
  ref: string,
): Promise<void> {
  const paysForTeamIds = paysFor && (await Promise.all(paysFor.map((each) => idOf(cli, 'team', each))));
  const body = {
    name,
    description,
    paysForTeamIds,
    managerAgentId: await optionalIdOf(cli, 'agent', manager),
  };
  await confirm(
    cli,
    'Changed',
    await cli.call('teams.update', { teamId: await idOf(cli, 'team', ref), body }),
  );
}

function confirm(cli: Cli, verb: string, team: Team): Promise<void> {
  return cli.print(team, () => printable(`${verb} team ${team.slug}.`));
}

async function list(cli: Cli): Promise<void> {
  const teams = await allTeams(cli);
  await cli.printTable(teams, 'No teams yet.', async () => {
    const agents = await allAgents(cli);
    const [agent, team] = [labeller(agents), labeller(teams)];
    return [
      { heading: 'slug', cell: ({ slug }) => slug },
      { heading: 'name', cell: ({ name }) => name },
      { heading: 'manager', cell: ({ managerAgentId }) => agent(managerAgentId) },
      {
        heading: 'agents',
        cell: ({ id }) => agents.filter(({ teamId }) => teamId === id).length,
        numeric: true,
      },
      { heading: 'pays for', cell: ({ paysForTeamIds }) => paysForTeamIds.map(team).join(', ') },
    ];
  });
}
