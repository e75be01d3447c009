import { isStepId } from '@company-agents/shared/workflows/step-id';
import type { Database } from '../kernel/context.ts';
import { findById } from '../kernel/records.ts';
import { getAgent } from '../store/agents.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { type WorkflowRunRow, workflows } from '../store/tables/workflows.ts';
import { getTask } from '../store/tasks.ts';
import { getWorkflowRun, hasStopped, planOf, stepsOf } from '../store/workflows.ts';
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

/** Why a subtask's work could no longer be merged into its parent's. */
export function whyNoJoining(db: Database, parent: TaskRow): string | undefined {
  if (parent.status === 'done')
    return `Task ${parent.seq} is done, so no more work can be merged into it. Comment there to reopen it, or create a new task.`;
  return parent.workPlan || sharingRunOf(db, parent)
    ? undefined
    : `Task ${parent.seq} is not on a repository.`;
}

/** Why a finished task cannot be taken up again. */
export function whyNotReopened(db: Database, task: TaskRow): string | undefined {
  const stopped = whyStopped(db, task);
  if (stopped) return stopped;
  if (task.workflowId && isStepId(task.id) && !sharingRunOf(db, task))
    return 'Its workflow run was retried, and another task does this step now.';
  if (!task.parentId) return undefined;
  const parent = getTask(db, task.parentId);
  if (task.isReview && (parent.stage !== 'in_review' || parent.review?.taskId !== task.id))
    return `Task ${parent.seq} no longer waits for this review.`;
  return task.workPlan?.joinsParent ? whyNoJoining(db, parent) : undefined;
}

/** A step that has not started, or is between attempts, does not start once another step of its run has stopped. */
export function isOvertakenStep(db: Database, task: TaskRow): boolean {
  const run = sharingRunOf(db, task);
  return Boolean(run && stepsOf(db, run.id).some(hasStopped));
}

/** Why a retry of a workflow run could only fail again, and the command that gets round it. */
export function whyNoRetry(
  db: Database,
  run: WorkflowRunRow,
): { message: string; command: string } | undefined {
  const { steps } = planOf(db, run);
  const gone = stepsOf(db, run.id)
    .filter(hasStopped)
    .flatMap(({ index }) => steps[index]?.agentId ?? [])
    .map((id) => getAgent(db, id))
    .find(({ status }) => status === 'terminated');
  if (!gone) return undefined;
  return run.versionId
    ? {
        message: `${gone.slug} was terminated. Name another agent in the workflow's file, apply it and start a new run.`,
        command: 'workflow apply FILE',
      }
    : {
        message: `${gone.slug} was terminated. Give the routine to another agent, then retry the run.`,
        command: `routine update ${run.ownerId.slice(0, 8)} --agent AGENT`,
      };
}
