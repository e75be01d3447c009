import type { Runner } from '@company-agents/shared/contract/runners';
import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { ago, shortId } from '../terminal/output.ts';

export function addCommands(program: Command): void {
  program
    .command('runner')
    .description("the machines that do a company's work")
    .command('list')
    .description('list the machines that have connected, and what each can take')
    .action(action(list));
}

function stateOf({ online, draining, lastSeenAt }: Runner): string {
  if (!online) return `offline, seen ${ago(lastSeenAt)}`;
  return draining ? 'draining' : 'online';
}

function describeAccepts({ accepts: { company, ...lists } }: Runner): string {
  const limited = Object.entries(lists).map(([kind, allowed]) => `${allowed.length} of the ${kind}`);
  return company ? limited.join(', ') || 'anything' : 'nothing';
}

async function list(cli: Cli): Promise<void> {
  const [runners, here] = await Promise.all([cli.call('runners.list', {}), cli.call('machine.get', {})]);
  await cli.printTable(runners, 'No machine has connected.', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'name', cell: ({ id, name }) => (id === here.id ? `${name} (this one)` : name) },
    { heading: 'state', cell: stateOf },
    { heading: 'runs', cell: ({ activeRuns, slots }) => `${activeRuns}/${slots}`, numeric: true },
    { heading: 'adapters', cell: ({ adapters }) => adapters.join(', ') },
    { heading: 'labels', cell: ({ labels }) => labels.join(', ') },
    { heading: 'accepts', cell: describeAccepts },
    { heading: 'version', cell: ({ version }) => version },
  ]);
}
