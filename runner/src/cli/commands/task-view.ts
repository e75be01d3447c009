import { readAll } from '@company-agents/shared/contract/paging';
import type { Task } from '@company-agents/shared/contract/tasks';
import { formatUsd } from '@company-agents/shared/money/amounts';
import type { Cli } from '../terminal/cli.ts';
import { allAgents, labeller } from '../terminal/lookups.ts';
import { ago, fields, shortId, showValue } from '../terminal/output.ts';
import { watchUntil } from '../terminal/watch.ts';
import { describeAttachment } from './task-attachments.ts';
import { workFacts } from './work-view.ts';

const isSettled = ({ status }: Task) => status !== 'todo' && status !== 'in_progress';

export function describeStatus({ status, statusReason }: Task): string {
  return statusReason ? `${status}: ${statusReason.message}` : status;
}

/** Waits until a task is done, failed, blocked or cancelled, and says along the way why it waits. */
export async function waitForTask(cli: Cli, created: Task): Promise<Task> {
  let said = '';
  const look = async () => {
    const task = await cli.call('tasks.get', { taskId: created.id });
    if (isSettled(task)) return task;
    const status = describeStatus(task);
    if (status !== said && task.status === 'todo')
      cli.note(`Task ${task.number} is waiting. ${task.statusReason?.message}`);
    said = status;
    return undefined;
  };
  const concerns = (change: { subjectId: string; taskId?: string; action: string }) =>
    change.subjectId === created.id || (change.taskId === created.id && change.action.startsWith('run.'));
  return isSettled(created) ? created : watchUntil(cli, concerns, look);
}

export async function describeTask(cli: Cli, task: Task): Promise<string> {
  const agent = labeller(await allAgents(cli));
  const comments = await readAll((query) => cli.call('comments.list', { taskId: task.id, query }));
  const subtasks = task.subtaskCount ? await cli.call('tasks.list', { query: { parentId: task.id } }) : [];
  const runId = task.lastRunId && shortId(task.lastRunId);
  return fields({
    Task: `${task.number}: ${task.title}`,
    Id: task.id,
    Status: describeStatus(task),
    Agent: agent(task.assigneeAgentId),
    Priority: task.priority !== 'medium' && task.priority,
    Cost: formatUsd(task.costUsd) + (task.budgetUsd === null ? '' : ` of ${formatUsd(task.budgetUsd)}`),
    'With subtasks': subtasks.length > 0 && formatUsd(task.totalCostUsd),
    'Part of': task.parentId && shortId(task.parentId),
    Subtasks: subtasks
      .reverse()
      .map(
        ({ number, status, assigneeAgentId, title }) =>
          `${number} ${status}, ${agent(assigneeAgentId)}: ${title}`,
      )
      .join('\n'),
    ...workFacts(task, agent),
    'Last run': runId && (task.error ? `${runId} (see: company-agents run logs ${runId})` : runId),
    Description: task.description,
    Attachments: task.attachments?.map(describeAttachment).join('\n'),
    Comments: comments
      .map(
        ({ author, createdAt, body }) =>
          `${author.type === 'agent' ? agent(author.id) : 'a person'}, ${ago(createdAt)}: ${body}`,
      )
      .join('\n'),
    Error: task.error,
    Output: showValue(task.output),
  });
}

/** Prints a task, after waiting for it if asked to. Having waited, anything but `done` is a failure. */
export async function printTask(cli: Cli, first: Task, wait = false): Promise<void> {
  const task = wait ? await waitForTask(cli, first) : first;
  await cli.print(task, () => describeTask(cli, task));
  if (!wait || task.status === 'done') return;
  cli.note(`error: task ${task.number} is ${describeStatus(task)}${task.error ? ` ${task.error}` : ''}`);
  process.exitCode = 1;
}
