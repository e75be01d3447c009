import { isFinished } from '@company-agents/shared/contract/choices';
import { ApiError } from '@company-agents/shared/errors';
import { and, eq, isNull } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { findById } from '../kernel/records.ts';
import { ancestorsOf, joinedOf } from '../store/subtasks.ts';
import { approvals } from '../store/tables/approvals.ts';
import { runs } from '../store/tables/leases.ts';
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
  if (reviewed) throw ownWork(`That agent is the reviewer of task ${reviewed.seq}`);
  const reviewerId = task.workPlan?.reviewerAgentId;
  const part = reviewerId && partWrittenBy(db, task, reviewerId);
  if (part) throw ownWork(`The reviewer has worked on task ${part}, which is a part of this one`);
}

export const ownWork = (fact: string) =>
  new ApiError(
    'conflict',
    `${fact}, and nobody reviews their own work. Choose another agent, or another reviewer.`,
  );

/** The number of a subtask, at any depth, whose work joins this task's and that the agent has or once had. */
function partWrittenBy(
  db: Database,
  task: Pick<TaskRow, 'id' | 'subtaskCount'>,
  agentId: string,
): number | undefined {
  for (const part of joinedOf(db, task)) {
    const ran = and(eq(runs.taskId, part.id), eq(runs.agentId, agentId), isNull(runs.stage));
    if (part.assigneeAgentId === agentId || db.select({ id: runs.id }).from(runs).where(ran).limit(1).get())
      return part.seq;
    const deeper = partWrittenBy(db, part, agentId);
    if (deeper) return deeper;
  }
  return undefined;
}
