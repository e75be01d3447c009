import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { fields, printable } from '../terminal/output.ts';

interface DefineOptions {
  command?: string[];
  tool?: string[];
  description?: string;
}

const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

export function addCommands(program: Command): void {
  const actions = program
    .command('action')
    .description("what an agent's --approvals can hold for a person's yes");
  actions.command('list').description('list actions').action(action(list));
  actions
    .command('define <name>')
    .description('define an action, in place of any with that name')
    .option('--command <words>', 'a program and words after it, such as "npm publish"; repeatable', repeated)
    .option('--tool <name>', 'a tool, by name or prefix*; repeatable', repeated)
    .option('--description <text>', 'what it is, for the agent and for whoever decides')
    .action(action(define));
  actions.command('remove <name>').description('remove an action that no agent names').action(action(remove));
  actions
    .command('check <command>')
    .description('say which actions a shell command would count as; it runs nothing')
    .action(action(check));
}

async function list(cli: Cli): Promise<void> {
  const all = await cli.call('actions.list', {});
  await cli.printTable(all, '', [
    { heading: 'name', cell: ({ name }) => name },
    { heading: 'from', cell: ({ builtIn }) => (builtIn ? 'built in' : 'company') },
    {
      heading: 'holds',
      cell: (each) => (each.builtIn ? each.description : [...each.commands, ...each.tools].join(', ')),
      width: 90,
    },
  ]);
}

async function define(cli: Cli, { command, tool, description }: DefineOptions, name: string): Promise<void> {
  const made = await cli.call('actions.define', {
    body: { name, description, commands: command, tools: tool },
  });
  await cli.print(made, () =>
    fields({ Action: made.name, Commands: made.commands.join('\n'), Tools: made.tools.join(', ') }),
  );
}

async function remove(cli: Cli, _: object, name: string): Promise<void> {
  await cli.print(await cli.call('actions.remove', { name }), () => printable(`Removed action ${name}.`));
}

async function check(cli: Cli, _: object, command: string): Promise<void> {
  const { matchingActions } = await import('../../equipment/held-actions/match.ts');
  const names = matchingActions(await cli.call('actions.list', {}), { tool: '', input: {}, command });
  await cli.print(names, () =>
    printable(names.length ? `It counts as: ${names.join(', ')}.` : 'No action holds it.'),
  );
}
