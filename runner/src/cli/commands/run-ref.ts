import type { Run } from '@company-agents/shared/contract/runs';
import type { Task } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import type { Cli } from '../terminal/cli.ts';
import { watchUntil } from '../terminal/watch.ts';
import { describeStatus } from './task-story.ts';

/**
 * A run by the start of its id, or else the newest run of a task. `#12` is always a task.
 * With `wait`, a queued task's first run is waited for.
 */
export async function findRun(cli: Cli, ref: string, wait = false): Promise<Run> {
  const run = !ref.startsWith('#') && (await cli.call('runs.get', { runId: ref }).catch(ignoreMissing));
  if (run) return run;
  const found = await cli.call('tasks.get', { taskId: ref }).catch(ignoreMissing);
  if (!found) throw new UserError(`There is no run or task "${ref}" in this company.`);
  const task = wait && awaitsRun(found) ? await started(cli, found) : found;
  if (task.lastRunId) return cli.call('runs.get', { runId: task.lastRunId });
  throw new UserError(`Task ${task.number} has not run. It is ${describeStatus(task)}`);
}

const awaitsRun = ({ status, lastRunId }: Task) => status === 'todo' && !lastRunId;

function started(cli: Cli, { id, number, statusReason }: Task): Promise<Task> {
  cli.note(`Task ${number} is waiting. ${statusReason?.message ?? ''}`);
  return watchUntil(
    cli,
    ({ subjectId, taskId }) => subjectId === id || taskId === id,
    async () => {
      const task = await cli.call('tasks.get', { taskId: id });
      return awaitsRun(task) ? undefined : task;
    },
  );
}

function ignoreMissing(error: unknown): undefined {
  if (!(error instanceof ApiError && error.code === 'not_found')) throw error;
}
