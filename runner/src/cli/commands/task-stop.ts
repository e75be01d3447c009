import type { Task } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { printable } from '../terminal/output.ts';

const VERBS = { 'tasks.cancel': 'Cancelled', 'tasks.close': 'Closed' };

export function addStopCommands(task: Command): void {
  task
    .command('cancel <tasks...>')
    .description('cancel tasks and stop their agents')
    .action(action((cli, _, refs: string[]) => stopEach(cli, 'tasks.cancel', refs)));

  task
    .command('close <tasks...>')
    .description('take failed or blocked tasks out of the inbox; a blocked one is cancelled')
    .action(action((cli, _, refs: string[]) => stopEach(cli, 'tasks.close', refs)));
}

/** One that is refused does not keep the rest from being tried. With `--json`, several are printed as a list. */
async function stopEach(cli: Cli, route: keyof typeof VERBS, refs: string[]): Promise<void> {
  const stopped: Task[] = [];
  for (const taskId of refs) {
    try {
      stopped.push(await cli.call(route, { taskId }));
    } catch (error) {
      if (refs.length === 1 || !(error instanceof ApiError)) throw error;
      cli.note(`error: ${error.message}`);
      process.exitCode = 1;
    }
  }
  if (!stopped.length && !cli.json) return;
  await cli.print(refs.length === 1 ? stopped[0] : stopped, () =>
    stopped.map(({ number, title }) => printable(`${VERBS[route]} task ${number}: ${title}`)).join('\n'),
  );
  for (const { number, pullRequest } of stopped)
    if (pullRequest?.state === 'open')
      cli.warn(`The pull request of task ${number} stays open until you close it: ${pullRequest.url}`);
}
