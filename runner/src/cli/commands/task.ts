import { basename } from 'node:path';
import { readAll } from '@company-agents/shared/contract/paging';
import { PRIORITIES, TASK_STATUSES, type Task, type TaskStatus } from '@company-agents/shared/contract/tasks';
import { formatUsd } from '@company-agents/shared/money/amounts';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, idOf, labeller, optionalIdOf } from '../terminal/lookups.ts';
import { dollars, limitOption, listOrNone, rowLimit, textOrFile, wholeNumber } from '../terminal/options.ts';
import { ago, shortId, table } from '../terminal/output.ts';
import { attachOption, detach, withUploads } from './task-attachments.ts';
import { writeTaskFiles } from './task-files.ts';
import { printTask } from './task-view.ts';
import { addWorkCommands } from './task-work.ts';
import { type WorkOptions, withWorkOptions, workOf } from './work-options.ts';

interface TaskOptions {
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

interface ListOptions {
  status?: TaskStatus;
  agent?: string;
  project?: string;
  limit?: number;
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
      .requiredOption('--title <title>', 'what to do, in a line'),
  )
    .option('--parent <task>', 'the task that it is part of')
    .addOption(attachOption())
    .option('--wait', WAIT)
    .action(action(create));

  task
    .command('list')
    .description('list tasks, newest first')
    .addOption(new Option('--status <status>', 'only those with this status').choices(TASK_STATUSES))
    .option('--agent <agent>', "only this agent's")
    .option('--project <project>', "only this project's")
    .addOption(limitOption())
    .action(action(list));

  task
    .command('show <task>')
    .description('show a task, its comments and its output')
    .option('--wait', WAIT)
    .action(
      action(async (cli, { wait }: TaskOptions, taskId: string) =>
        printTask(cli, await cli.call('tasks.get', { taskId }), wait),
      ),
    );

  withTaskOptions(
    task
      .command('update <task>')
      .description('change a task')
      .option('--title <title>', 'what to do, in a line'),
  )
    .addOption(
      new Option('--status <status>', 'set how it stands').choices(
        TASK_STATUSES.filter((status) => status !== 'in_progress'),
      ),
    )
    .action(action(update));

  task
    .command('comment <task> [text]')
    .description('comment on a task: it reaches the running agent, or reopens the work; @slug wakes another')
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

  task
    .command('cancel <task>')
    .description('cancel a task and stop its agent')
    .action(
      action(async (cli, _, taskId: string) => printTask(cli, await cli.call('tasks.cancel', { taskId }))),
    );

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
    .option('--agent <agent>', 'who does it')
    .option('--description <text>', 'what to do, in full')
    .option('--description-file <file>', 'the same, from a file, or - for stdin')
    .addOption(
      new Option('--priority <priority>', 'its place in the queue (default: medium)').choices(PRIORITIES),
    )
    .option('--project <project>', 'the project that its cost goes to')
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
    description: textOrFile(options.description, options.descriptionFile),
    assigneeAgentId: await optionalIdOf(cli, 'agent', options.agent),
    projectId: await optionalIdOf(cli, 'project', options.project),
    budgetUsd: options.budget,
    blockedByTaskIds:
      options.blockedBy && (await Promise.all(options.blockedBy.map((ref) => idOf(cli, 'task', ref)))),
    budgetTokens: options.tokens,
    work: await workOf(cli, options),
    placement: labels || pin ? { labels: labels ?? current?.placement.labels, runnerId } : undefined,
  };
}

async function create(cli: Cli, options: TaskOptions & { title: string }): Promise<void> {
  const body = {
    ...(await taskBody(cli, options)),
    id: crypto.randomUUID(),
    title: options.title,
    parentId: await optionalIdOf(cli, 'task', options.parent),
  };
  const created = await withUploads(cli, body.id, options.attach, (attachmentIds) =>
    cli.call('tasks.create', { body: { ...body, attachmentIds } }),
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

async function comment(
  cli: Cli,
  { reopen, attach }: { reopen: boolean; attach?: string[] },
  ref: string,
  text?: string,
): Promise<void> {
  // A name such as `@ops.png` must not be read as a mention.
  const body =
    text ?? (attach && `Attached: ${attach.map((path) => basename(path).replaceAll('@', '')).join(', ')}`);
  if (body === undefined) throw new UserError('Give the text of the comment, or a file with --attach.');
  const read = () => cli.call('tasks.get', { taskId: ref });
  const { id: taskId, status, finishedAt, workflowRunId } = await read();
  const posted = await withUploads(cli, taskId, attach, (attachmentIds) =>
    cli.call('comments.create', { taskId, body: { body, reopen, attachmentIds } }),
  );
  const unheard = reopen && finishedAt !== null && (await read()).finishedAt === finishedAt;
  const retry = workflowRunId ? `workflow show ${shortId(workflowRunId)}` : `task retry ${shortId(taskId)}`;
  const warning = ` The task stays ${status}, so its assignee will not read this. To take it further: company-agents ${retry}`;
  await cli.print(posted, () => `Posted.${unheard ? warning : ''}`);
}

async function retry(
  cli: Cli,
  { fresh, wait }: { fresh?: boolean; wait?: boolean },
  taskId: string,
): Promise<void> {
  await printTask(cli, await cli.call('tasks.retry', { taskId, body: { fresh } }), wait);
}

async function list(cli: Cli, { status, agent, project, limit }: ListOptions): Promise<void> {
  const filter = {
    status,
    assigneeAgentId: agent && (await idOf(cli, 'agent', agent)),
    projectId: project && (await idOf(cli, 'project', project)),
  };
  const tasks = await readAll(
    (page) => cli.call('tasks.list', { query: { ...page, ...filter } }),
    rowLimit(cli.json, limit),
  );
  await cli.print(tasks, async () => {
    const agentLabel = labeller(await allAgents(cli));
    return table(
      tasks,
      [
        { heading: 'task', cell: ({ number }) => number, numeric: true },
        { heading: 'status', cell: ({ status }) => status },
        { heading: 'agent', cell: ({ assigneeAgentId }) => agentLabel(assigneeAgentId) },
        { heading: 'title', cell: ({ title }) => title, width: 40 },
        { heading: 'cost', cell: ({ costUsd }) => formatUsd(costUsd), numeric: true },
        { heading: 'created', cell: ({ createdAt }) => ago(createdAt) },
        { heading: 'why', cell: ({ statusReason }) => statusReason?.message },
      ],
      'No tasks.',
    );
  });
}
