import { basename } from 'node:path';
import { PRIORITIES, TASK_STATUSES } from '@company-agents/shared/contract/choices';
import type { Task, TaskStatus } from '@company-agents/shared/contract/tasks';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { idOf, optionalIdOf } from '../terminal/lookups.ts';
import { dollars, listOrNone, textOrFile, wholeNumber } from '../terminal/options.ts';
import { shortId } from '../terminal/output.ts';
import { attachOption, detach, withUploads } from './task-attachments.ts';
import { writeTaskFiles } from './task-files.ts';
import { addListCommand } from './task-list.ts';
import { addStopCommands } from './task-stop.ts';
import { printTask, showTask } from './task-view.ts';
import { addWorkCommands } from './task-work.ts';
import { inheritOption, type WorkOptions, withWorkOptions, workOf } from './work-options.ts';

interface BodyOptions {
  body?: string;
  bodyFile?: string;
}

interface TaskOptions extends BodyOptions {
  agent?: string;
  title?: string;
  description?: string;
  descriptionFile?: string;
  priority?: Task['priority'];
  project?: string;
  budget?: number;
  tokens?: number;
  labels?: string[];
  pin?: string;
  keep?: boolean;
  parent?: string;
  attach?: string[];
  blockedBy?: string[];
  status?: Exclude<TaskStatus, 'in_progress'>;
  wait?: boolean;
}

const WAIT = 'return when it is done (exit 0), failed, blocked or cancelled';

export function addCommands(program: Command): void {
  const task = program
    .command('task')
    .description('give out work and follow it; a task goes by number or id');

  withTaskOptions(
    task
      .command('create')
      .description('create a task')
      .option('-t, --title <title>', 'what to do, in a line')
      .option('--issue <url>', 'a GitHub issue to resolve, which gives the title and the description'),
  )
    .option('--parent <task>', 'the task that it is part of')
    .addOption(attachOption())
    .option('--wait', WAIT)
    .action(action(create));

  addListCommand(task);

  task
    .command('show <task>')
    .description("tell a task's story: the request, progress, comments, decisions and result")
    .option('--wait', WAIT)
    .action(
      action(async (cli, { wait }: TaskOptions, taskId: string) =>
        showTask(cli, await cli.call('tasks.get', { taskId }), wait),
      ),
    );

  withTaskOptions(
    task
      .command('update <task>')
      .description('change a task')
      .option('-t, --title <title>', 'what to do, in a line'),
  )
    .addOption(inheritOption())
    .addOption(
      new Option('--status <status>', 'set how it stands').choices(
        TASK_STATUSES.filter((status) => status !== 'in_progress'),
      ),
    )
    .action(action(update));

  task
    .command('comment <task> [text]')
    .description('comment on a task: it reaches the running agent, or reopens the work; @slug wakes another')
    .option('-b, --body <text>', 'the comment')
    .option('-F, --body-file <file>', 'the same, from a file, or - for stdin')
    .option('--no-reopen', 'only leave a note')
    .addOption(attachOption())
    .action(action(comment));

  task
    .command('files <task>')
    .description(
      "write a task's attachments into a folder, and the files that it made if it has no repository",
    )
    .requiredOption('--out <folder>', 'where to write them')
    .option('--force', 'replace files that are there and differ')
    .action(action(writeTaskFiles));

  task
    .command('detach <task> <attachment>')
    .description('delete an attachment, by its name or id')
    .action(action(detach));

  addStopCommands(task);

  task
    .command('retry <task>')
    .description('queue a task again')
    .option('--fresh', 'give up its kept workspace, so that any machine can take it')
    .option('--wait', WAIT)
    .action(action(retry));

  addWorkCommands(task);
}

function withTaskOptions(command: Command): Command {
  command
    .option('-a, --agent <agent>', 'who does it')
    .option('--description <text>', 'what to do, in full')
    .option('--description-file <file>', 'the same, from a file, or - for stdin')
    .addOption(new Option('-b, --body <text>', 'the same as --description').conflicts('description'))
    .addOption(
      new Option('-F, --body-file <file>', 'the same as --description-file').conflicts('descriptionFile'),
    )
    .addOption(
      new Option('--priority <priority>', 'its place in the queue (default: medium)').choices(PRIORITIES),
    )
    .option('-p, --project <project>', 'the project that its cost goes to')
    .option('--budget <usd>', "its budget (default: the agent's, or else the company's)", dollars)
    .option('--tokens <n>', 'its budget in tokens', wholeNumber)
    .option('--labels <labels>', 'labels that a machine must have to run it, or none', listOrNone)
    .option('--pin <machine>', 'the one machine that may run it')
    .option('--blocked-by <tasks>', 'tasks that must be done first, or none', listOrNone)
    .option('--keep', 'keep its workspace after success');
  return withWorkOptions(command);
}

async function taskBody(cli: Cli, options: TaskOptions & WorkOptions, current?: Task) {
  const { title, priority, keep, labels, pin } = options;
  const runnerId = pin === undefined ? current?.placement.runnerId : await optionalIdOf(cli, 'runner', pin);
  return {
    title,
    priority,
    keep,
    description: textOrFile(options.description ?? options.body, options.descriptionFile ?? options.bodyFile),
    assigneeAgentId: await optionalIdOf(cli, 'agent', options.agent),
    projectId: await optionalIdOf(cli, 'project', options.project),
    budgetUsd: options.budget,
    blockedByTaskIds:
      options.blockedBy && (await Promise.all(options.blockedBy.map((ref) => idOf(cli, 'task', ref)))),
    budgetTokens: options.tokens,
    work: await workOf(cli, options, current?.work),
    placement: labels || pin ? { labels: labels ?? current?.placement.labels, runnerId } : undefined,
  };
}

async function create(cli: Cli, options: TaskOptions & { issue?: string }): Promise<void> {
  const { title, issue } = options;
  if (title === undefined && issue === undefined)
    throw new UserError('Say what to do with --title <title>, or name a GitHub issue with --issue <url>.');
  const body = {
    ...(await taskBody(cli, options)),
    parentId: await optionalIdOf(cli, 'task', options.parent),
  };
  // Files are sealed for their task, and an issue's task has an id that follows from the issue.
  const { id } =
    issue && options.attach?.length
      ? await cli.call('issues.taskId', { query: { url: issue } })
      : { id: crypto.randomUUID() };
  const created = await withUploads(cli, id, options.attach, (attachmentIds) =>
    issue === undefined
      ? cli.call('tasks.create', { body: { ...body, id, title: title ?? '', attachmentIds } })
      : cli.call('tasks.fromIssue', { body: { ...body, url: issue, attachmentIds } }),
  );
  await printTask(cli, created, options.wait);
}

async function update(cli: Cli, options: TaskOptions, ref: string): Promise<void> {
  const current = await cli.call('tasks.get', { taskId: ref });
  await printTask(
    cli,
    await cli.call('tasks.update', {
      taskId: current.id,
      body: { ...(await taskBody(cli, options, current)), status: options.status },
    }),
  );
}

function commentText(text: string | undefined, { body, bodyFile, attach }: CommentOptions): string {
  // A name such as `@ops.png` must not be read as a mention.
  const attached =
    attach && `Attached: ${attach.map((path) => basename(path).replaceAll('@', '')).join(', ')}`;
  const [given = attached, other] = [text, textOrFile(body, bodyFile)].filter((each) => each !== undefined);
  if (given !== undefined && other === undefined) return given;
  throw new UserError(
    'Give the comment once: after the task, or with --body or --body-file. A file from --attach needs none.',
  );
}

type CommentOptions = BodyOptions & { reopen: boolean; attach?: string[] };

async function comment(cli: Cli, options: CommentOptions, ref: string, text?: string) {
  const [body, { reopen, attach }] = [commentText(text, options), options];
  const read = () => cli.call('tasks.get', { taskId: ref });
  const { id: taskId, number, status, finishedAt, workflowRunId } = await read();
  const posted = await withUploads(cli, taskId, attach, (attachmentIds) =>
    cli.call('comments.create', { taskId, body: { body, reopen, attachmentIds } }),
  );
  if (!reopen || finishedAt === null) return cli.print(posted, () => 'Posted.');
  const unheard = (await read()).finishedAt === finishedAt;
  const retry = workflowRunId ? `workflow show ${shortId(workflowRunId)}` : `task retry ${shortId(taskId)}`;
  const warning = ` The task stays ${status}, so its assignee will not read this. To take it further: company-agents ${retry}`;
  const reopened = ` The task goes back to its agent. To follow it: company-agents task show ${number} --wait`;
  await cli.print(posted, () => `Posted.${unheard ? warning : reopened}`);
}

async function retry(
  cli: Cli,
  { fresh, wait }: { fresh?: boolean; wait?: boolean },
  taskId: string,
): Promise<void> {
  await printTask(cli, await cli.call('tasks.retry', { taskId, body: { fresh } }), wait);
}
