import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { printTask } from './task-view.ts';
import { addTrustCommands } from './work-trust.ts';

interface ReviewOptions {
  approve?: boolean;
  requestChanges?: string;
  note?: string;
  commit?: string;
  wait?: boolean;
}

/** The commands that read, take and judge a task's work. */
export function addWorkCommands(task: Command): void {
  task
    .command('diff <task>')
    .description("print a task's whole change against its base, for git apply")
    .option('--out <file>', 'write it to a file')
    .action(action(diff));

  task
    .command('checkout <task>')
    .description("fetch a task's branch into the checkout that you stand in, and switch to it")
    .option('--branch <name>', "the local branch's name (default: the same as the task's)")
    .action(
      action(async (cli, { branch }: { branch?: string }, taskId: string) =>
        (await import('./task-checkout.ts')).checkOut(cli, taskId, branch),
      ),
    );

  task
    .command('review <task>')
    .description("approve a task's work, or send it back to its agent")
    .option('--approve', 'let it land')
    .addOption(new Option('--request-changes <text>', 'say what must change').conflicts(['approve', 'note']))
    .option('--note <text>', 'a comment to go with the approval')
    .option('--commit <id>', 'the commit that you read; the review is refused if the task has moved on')
    .option('--wait', 'return when the task is done (exit 0), failed, blocked or cancelled')
    .action(action(review));

  addTrustCommands(task, 'task');
}

async function diff(cli: Cli, { out }: { out?: string }, taskId: string): Promise<void> {
  const { printPatch } = await import('./run.ts');
  await printPatch(cli, await cli.open('tasks.diff', { taskId }), out);
}

async function review(cli: Cli, options: ReviewOptions, taskId: string): Promise<void> {
  const { approve, requestChanges, note, commit, wait } = options;
  if (!approve && requestChanges === undefined)
    throw new UserError('Give --approve, or --request-changes with what must change.');
  const verdict = approve ? 'approve' : 'request_changes';
  const body = { verdict, comments: requestChanges ?? note, commit: commit?.toLowerCase() } as const;
  await printTask(cli, await cli.call('tasks.review', { taskId, body }), wait);
}
