import { isFinished } from '@company-agents/shared/contract/tasks';
import { ApiError } from '@company-agents/shared/errors';
import type { Database } from '../kernel/context.ts';
import { findById } from '../kernel/records.ts';
import { ancestorsOf } from '../store/subtasks.ts';
import { approvals } from '../store/tables/approvals.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { tasks } from '../store/tables/tasks.ts';
import type { WaitReason } from './wait-reasons.ts';

export type ReviewStanding =
  { verdict: 'approved' | 'changes'; wait?: undefined } | { verdict?: undefined; wait: WaitReason };

/** How the review of a task stands, from its reviewer's task and its request to a person. Both must approve, if both were asked. */
export function reviewOf(db: Database, { seq, review }: TaskRow): ReviewStanding {
  const byAgent = review?.taskId ? findById(db, tasks, review.taskId) : undefined;
  const byPerson = review?.approvalId ? findById(db, approvals, review.approvalId) : undefined;
  if ((byAgent?.status === 'done' && byAgent.approved === false) || byPerson?.status === 'rejected')
    return { verdict: 'changes' };

  const agentGaveUp =
    review?.taskId &&
    (!byAgent || (isFinished(byAgent.status) && !(byAgent.status === 'done' && byAgent.approved)));
  if (!review || agentGaveUp || byPerson?.status === 'cancelled') {
    const cause =
      byAgent?.statusReason?.message ??
      (agentGaveUp && !byAgent ? 'Its reviewer is terminated, or is its author.' : 'It gave no verdict.');
    const remedy = `Ask again with: company-agents task retry ${seq}, or name another reviewer with: company-agents task update ${seq} --reviewer person`;
    return { wait: { code: 'review_failed', message: `Its review did not finish. ${cause} ${remedy}` } };
  }
  if (byPerson?.status === 'pending') {
    return {
      wait: {
        code: 'waiting_person',
        message: `It waits for a person's review. Read it with: company-agents task diff ${seq}`,
      },
    };
  }
  if (byAgent && !isFinished(byAgent.status))
    return { wait: { code: 'waiting_review', message: `It is being reviewed, in task ${byAgent.seq}.` } };
  return { verdict: 'approved' };
}

/** Refuses to let an agent write what it is to review, as a task's assignee or through one of its subtasks. */
export function checkNotOwnReviewer(db: Database, task: TaskRow): void {
  const reviewed = [task, ...(task.workPlan?.joinsParent ? ancestorsOf(db, task) : [])].find(
    ({ workPlan }) => task.assigneeAgentId && workPlan?.reviewerAgentId === task.assigneeAgentId,
  );
  if (!reviewed) return;
  throw new ApiError(
    'conflict',
    `That agent is the reviewer of task ${reviewed.seq}, and nobody reviews their own work. Choose another agent, or another reviewer.`,
  );
}
