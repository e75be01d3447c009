import type { Database } from '../kernel/context.ts';
import { findById } from '../kernel/records.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { workflows } from '../store/tables/workflows.ts';
import { getTask } from '../store/tasks.ts';
import { getWorkflowRun, hasStopped, stepsOf } from '../store/workflows.ts';
import { sharingRunOf } from './steps.ts';

/** Why nothing may start as a part of this task, if the work that it belongs to has been stopped. */
export function whyStopped(db: Database, task: TaskRow): string | undefined {
  const above = new Map<string, TaskRow>([[task.id, task]]);
  for (const each of above.values()) {
    if (each !== task && each.status === 'cancelled')
      return `It is part of task ${each.seq}, which is cancelled. Retry that first.`;
    // A person's mention is work of its own. An agent's belongs to the thread, and to the task that it came from.
    const ids = [each.parentId, each.mentionedFromId, each.mentionedFromId && each.threadId];
    for (const id of ids) if (id && !above.has(id)) above.set(id, getTask(db, id));
  }
  if (!task.workflowId) return undefined;
  if (findById(db, workflows, task.workflowId)?.deletedAt)
    return 'Its workflow was deleted. Create a new task.';
  const run = task.workflowRunId ? getWorkflowRun(db, task.workflowRunId) : undefined;
  // A finished workflow run has no cap any more, so one that had a budget can pay for nothing further.
  if (!run || run.status === 'running' || (run.status === 'done' && run.budgetMicros === null))
    return undefined;
  return `It is part of workflow run ${run.id.slice(0, 8)}, which is ${run.status}. Retry that, or create a new task.`;
}

/** Why no new work may grow out of a task. */
export function whyNoOffspring(db: Database, task: TaskRow): string | undefined {
  return task.status === 'cancelled' ? 'It is cancelled. Retry it first.' : whyStopped(db, task);
}

/** A step that has not started, or is between attempts, does not start once another step of its run has stopped. */
export function isOvertakenStep(db: Database, task: TaskRow): boolean {
  const run = sharingRunOf(db, task);
  return Boolean(run && stepsOf(db, run.id).some(hasStopped));
}
