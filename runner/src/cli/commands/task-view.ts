import { readAll } from '@company-agents/shared/contract/paging';
import type { Task } from '@company-agents/shared/contract/tasks';
import { formatCents } from '@company-agents/shared/money/dollars';
import { readStoryParts, tellStory } from '@company-agents/shared/story';
import type { Cli } from '../terminal/cli.ts';
import { allProjects, tasksById } from '../terminal/lookups.ts';
import { ago, type Cell, fields, shortId, showValue } from '../terminal/output.ts';
import { pageUrl } from '../terminal/web.ts';
import { describeAttachment } from './task-attachments.ts';
import { describeEvent, describeStatus, howToDecide, type Names, readNames } from './task-story.ts';
import { waitForTask } from './task-wait.ts';
import { workFacts } from './work-view.ts';

/** How a task stands now. */
async function factsOf(cli: Cli, task: Task, names: Names): Promise<Record<string, Cell>> {
  const { id, parentId, projectId, blockedByTaskIds, subtaskCount } = task;
  const [related, subtasks, projects, pending] = await Promise.all([
    tasksById(cli, [...blockedByTaskIds, ...(parentId ? [parentId] : [])]),
    subtaskCount ? readAll((page) => cli.call('tasks.list', { query: { ...page, parentId: id } })) : [],
    projectId ? allProjects(cli) : [],
    cli.call('approvals.list', { query: { taskId: id, status: 'pending' } }),
  ]);
  const inALine = (other?: Task) =>
    other &&
    `${other.number} ${other.status}, ${names.agent(other.assigneeAgentId) || 'nobody'}: ${other.title}`;
  return {
    Task: `${task.number}: ${task.title}`,
    Id: id,
    Status: describeStatus(task),
    'Needs you': pending.map((each) => `${each.summary}\n${howToDecide(each)}`).join('\n'),
    Closed: ago(task.closedAt),
    Agent: names.agent(task.assigneeAgentId),
    Project: projects.find((project) => project.id === projectId)?.name,
    Priority: task.priority !== 'medium' && task.priority,
    Cost: formatCents(task.costUsd) + (task.budgetUsd === null ? '' : ` of ${formatCents(task.budgetUsd)}`),
    'With subtasks': subtasks.length > 0 && formatCents(task.totalCostUsd),
    ...workFacts(task, names.agent),
    Attachments: task.attachments?.map(describeAttachment).join('\n'),
    'Part of': parentId && inALine(related.get(parentId)),
    'Workflow run': task.workflowRunId && shortId(task.workflowRunId),
    'Blocked by': blockedByTaskIds.map((each) => inALine(related.get(each))).join('\n'),
    Subtasks: subtasks.reverse().map(inALine).join('\n'),
    Log:
      task.lastRunId && `company-agents run logs ${task.number < 1000 ? task.number : `'#${task.number}'`}`,
  };
}

async function describeTask(cli: Cli, task: Task): Promise<string> {
  const facts = await factsOf(cli, task, await readNames(cli));
  return fields({
    ...facts,
    Description: task.description,
    Error: task.error,
    Output: showValue(task.output),
  });
}

async function storyOf(cli: Cli, task: Task): Promise<string> {
  const [names, parts] = await Promise.all([readNames(cli), readStoryParts(cli.call, task)]);
  const story = tellStory(parts).map((event) => describeEvent(event, task, names, ago(event.at).padStart(8)));
  // The story ends with the result only once the task has.
  const output = task.status !== 'done' && showValue(task.output);
  const error = (task.status === 'done' || !task.finishedAt) && task.error;
  return `${fields({ ...(await factsOf(cli, task, names)), Error: error, Output: output })}\n\n${story.join('\n')}`;
}

/** Prints a task and its address, after waiting for it if asked to. Having waited, anything but `done` is a failure. */
export async function printTask(cli: Cli, first: Task, wait = false, describe = describeTask): Promise<void> {
  const address = await pageUrl(cli, `/tasks/${first.number}`);
  if (wait && !cli.json && process.stderr.isTTY) cli.note(address);
  const task = wait ? await waitForTask(cli, first) : first;
  await cli.print(task, async () => `${await describe(cli, task)}\n\n${address}`);
  if (!wait || task.status === 'done') return;
  cli.note(`error: task ${task.number} is ${describeStatus(task)}${task.error ? `\n${task.error}` : ''}`);
  process.exitCode = 1;
}

export const showTask = (cli: Cli, task: Task, wait = false) => printTask(cli, task, wait, storyOf);
