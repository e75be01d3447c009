import type { Change } from '@company-agents/shared/contract/machine';
import type { Task } from '@company-agents/shared/contract/tasks';
import { formatCents } from '@company-agents/shared/money/dollars';
import { readStoryParts, tellStory } from '@company-agents/shared/story';
import type { Cli } from '../terminal/cli.ts';
import { clock } from '../terminal/notices.ts';
import { StatusLine } from '../terminal/status-line.ts';
import { watchUntil } from '../terminal/watch.ts';
import { describeEvent, describeStatus, howToDecide, readNames } from './task-story.ts';

const isSettled = ({ status }: Task) => status !== 'todo' && status !== 'in_progress';

/** Waits until a task is done, failed, blocked or cancelled. A terminal sees its story unfold meanwhile. */
export async function waitForTask(cli: Cli, first: Task): Promise<Task> {
  if (isSettled(first)) return first;
  using line = !cli.json && StatusLine.fits(process.stderr) ? new StatusLine(process.stderr) : undefined;
  const tell = line ? await liveTeller(cli, line) : quietTeller(cli);
  const concerns = ({ subjectId, taskId, action }: Change) =>
    subjectId === first.id || (taskId === first.id && (line !== undefined || action.startsWith('run.')));
  return await watchUntil(cli, concerns, async () => {
    const task = await cli.call('tasks.get', { taskId: first.id });
    await tell(task);
    return isSettled(task) ? task : undefined;
  });
}

/** A log is told only why the task waits. */
function quietTeller(cli: Cli) {
  let said = '';
  return (task: Task) => {
    const status = describeStatus(task);
    if (status !== said && task.status === 'todo')
      cli.note(`Task ${task.number} is waiting. ${task.statusReason?.message}`);
    said = status;
  };
}

async function liveTeller(cli: Cli, line: StatusLine) {
  const names = await readNames(cli);
  const told = new Set<string>();
  return async (task: Task) => {
    const parts = await readStoryParts(cli.call, task);
    for (const event of tellStory(parts)) {
      // The request and the result are printed with the task, once the wait is over.
      if (told.has(event.key) || event.kind === 'created' || event.kind === 'finished') continue;
      told.add(event.key);
      line.printAbove(describeEvent(event, task, names, clock(new Date(event.at))));
      if (event.kind === 'asked' && event.approval.status === 'pending')
        line.printAbove(`    → ${howToDecide(event.approval)}`);
    }
    const doing = parts.approvals.some(({ status }) => status === 'pending')
      ? 'It waits for a decision.'
      : (task.statusReason?.message ?? `${names.agent(task.assigneeAgentId)} is working.`);
    line.show(`Task ${task.number}, ${formatCents(task.totalCostUsd)} so far. ${doing}`);
  };
}
