import type { Command } from 'commander';
import { action } from '../terminal/cli.ts';
import { dollars } from '../terminal/options.ts';
import type { InitOptions } from './init-plan.ts';
import { withWorkOptions } from './work-options.ts';

export function addCommands(program: Command): void {
  const init = program
    .command('init')
    .description(
      'in a checkout: make its project, find its set-up and check, and hire an engineer and a reviewer',
    )
    .option('--name <name>', "the project's name (default: the folder's)")
    .option(
      '--adapter <adapter>',
      'what the engineer runs on (default: the first agent CLI that is installed)',
    )
    .option(
      '--reviewer-adapter <adapter>',
      'what the reviewer runs on (default: the second, or else the same)',
    )
    .option('--task-budget <usd>', "the engineer's budget for a task, with its review", dollars)
    .option('--dry-run', 'show what is proposed, and change nothing')
    .option('--yes', 'take what is proposed, and do not ask');
  withWorkOptions(init).action(
    action(async (cli, options: InitOptions) => (await import('./init-apply.ts')).init(cli, options)),
  );
}
