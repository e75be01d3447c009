import { isFinished } from '@company-agents/shared/contract/choices';
import type { taskChanges } from '@company-agents/shared/contract/tasks';
import { DECLINES } from '@company-agents/shared/contract/work';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { stopRun } from '../../changes/runs.ts';
import { blockTask, fenceLastRun, queueTask } from '../../changes/task-status.ts';
import { checkedColumns, checkKnowsRepository, noteContributor } from '../../changes/tasks.ts';
import { withdrawOwnTopUp } from '../../changes/top-up-requests.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { fieldNames } from '../../kernel/records.ts';
import { whyHeld } from '../../policy/holds.ts';
import { checkNotOwnReviewer } from '../../policy/review.ts';
import { refuseDoneUnderStep, refuseRetryOfStep } from '../../policy/steps.ts';
import { whyNotReopened } from '../../policy/stopped-work.ts';
import { traitsOf } from '../../policy/wait-reasons.ts';
import { getEmployedAgent } from '../../store/agents.ts';
import { setBlockers } from '../../store/blockers.ts';
import { openJoinedOf, touchBudgetSharers } from '../../store/subtasks.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { getTask, writeTask } from '../../store/tasks.ts';
import { finishTask, stopWork } from './finish.ts';
import { leaveStage } from './stages.ts';

type Changes = Wire<typeof taskChanges>;

const FRESH_START = { attempts: 0, rounds: 0, baseMoves: 0, declined: null, declinedRounds: 0 };

export function changeTask(ctx: Context, task: TaskRow, changes: Changes): void {
  const { status, blockedByTaskIds, ...fields } = changes;
  const reassigned = fields.assigneeAgentId !== undefined && fields.assigneeAgentId !== task.assigneeAgentId;
  if (reassigned && task.isReview) refuseToReassignReview(ctx, task);
  if (task.workPlan && fields.workPlan === null) refuseWhileJoined(ctx, task, 'leave its repository');
  audit(ctx, 'task.updated', task.id, { fields: fieldNames(changes) });
  if (fields.projectId !== task.projectId) checkKnowsRepository(ctx.db, fields);
  writeTask(ctx, task.id, checkedColumns(ctx.db, fields));
  checkNotOwnReviewer(ctx.db, getTask(ctx.db, task.id));
  if (fields.work !== undefined) applyWork(ctx, getTask(ctx.db, task.id));
  touchBudgetSharers(ctx, task);
  ctx.effects.needsDispatch = true;
  if (blockedByTaskIds) setBlockers(ctx, task, blockedByTaskIds);

  const rewritten = fields.title !== undefined || fields.description !== undefined;
  const rebudgeted = fields.budgetUsd !== undefined || fields.budgetTokens !== undefined;
  // The next run is shown the task's last output and error too.
  if (rewritten || fields.output !== undefined || fields.error !== undefined) noteContributor(ctx, task.id);
  const agentIsAtWork = !task.stage && task.status === 'in_progress';
  if (reassigned && agentIsAtWork && task.activeRunId && !(status && isFinished(status))) {
    stopRun(ctx, task.activeRunId);
    queueTask(ctx, task.id, 'reassigned');
  }
  const changed = getTask(ctx.db, task.id);
  if (changed.status !== 'in_progress' && (reassigned || rewritten || fields.placement))
    fenceLastRun(ctx, changed);
  // A new assignee has not seen what the last one was waiting for.
  if (reassigned && !task.stage) writeTask(ctx, task.id, { suspended: false });

  if (status) setStatus(ctx, changed, status);
  else if (
    changed.status === 'blocked' &&
    traitsOf(changed.statusReason)?.declared &&
    (reassigned || rebudgeted)
  )
    reopenTask(ctx, changed, 'changed');
}

/** A person's retry. It is refused where it could change nothing. */
export function retryTask(ctx: Context, task: TaskRow, cause: string, columns: TaskColumns = {}): void {
  const hold = whyHeld(ctx.db, task);
  if (hold?.code === 'blocker_unfinished')
    throw new ApiError('conflict', `Task ${task.seq} cannot start. ${hold.message}`);
  if (task.status === 'todo' && !task.assigneeAgentId)
    throw new ApiError(
      'conflict',
      `Task ${task.seq} has no assignee. Run: company-agents task update ${task.seq} --agent AGENT`,
    );
  // Whoever retries a task that is waiting has been told whose words are in it, and takes them as their own.
  const adopted = task.status === 'todo' && task.contributorIds.length > 0;
  reopenTask(ctx, task, cause, { ...columns, ...(adopted && { contributorIds: [] }) });
  if (adopted) noteContributor(ctx, task.id);
}

/** A person gives up on a task that needs them. A blocked task is cancelled, since no open task may be out of sight. */
export function closeTask(ctx: Context, task: TaskRow): void {
  if (task.status === 'todo' || task.status === 'in_progress')
    throw new ApiError(
      'conflict',
      `Task ${task.seq} is ${task.status === 'todo' ? 'queued' : 'running'}, so it cannot be closed. To stop it: company-agents task cancel ${task.seq}`,
    );
  if (task.closedAt && !task.calledBoardAt) return;
  finishTask(ctx, task.id, 'cancelled', { code: 'cancelled', message: 'A person closed it.' });
  writeTask(ctx, task.id, { closedAt: ctx.now, calledBoardAt: null });
  audit(ctx, 'task.closed', task.id);
}

/** Queues a task that is not running, with all its attempts ahead of it and whatever it was waiting for set aside. */
export function reopenTask(ctx: Context, task: TaskRow, cause: string, columns: TaskColumns = {}): void {
  if (task.status === 'in_progress')
    throw new ApiError('conflict', `Task ${task.seq} is running. Cancel it first.`);
  refuseRetryOfStep(ctx.db, task);
  if (task.assigneeAgentId) getEmployedAgent(ctx.db, task.assigneeAgentId);
  const stopped = isFinished(task.status) && whyNotReopened(ctx.db, task);
  if (stopped) throw new ApiError('conflict', `Task ${task.seq} cannot be reopened. ${stopped}`);
  if (task.status === 'blocked') withdrawOwnTopUp(ctx, task.id);
  fenceLastRun(ctx, task);
  queueTask(ctx, task.id, cause, { ...FRESH_START, ...restartStages(ctx, task), ...columns });
}

export function setStatus(ctx: Context, task: TaskRow, status: NonNullable<Changes['status']>): void {
  if (status === task.status && (status !== 'blocked' || traitsOf(task.statusReason)?.declared)) return;
  if (status === 'todo') {
    retryTask(ctx, task, 'reopened');
    return;
  }
  if (isFinished(task.status)) {
    // It keeps its own ending, but what it left running can still be stopped at once.
    const message = `It is part of task ${task.seq}, whose remaining work was cancelled.`;
    if (status === 'cancelled' && stopWork(ctx, [task], { code: 'parent_ended', message })) return;
    throw new ApiError('conflict', `Task ${task.seq} is already ${task.status}.`);
  }
  if (status === 'done') {
    refuseDoneUnderStep(ctx.db, task);
    refuseWhileJoined(ctx, task, 'be done');
  }
  const who = ctx.actor.type === 'agent' ? 'An agent' : 'A person';
  const reason = {
    code: status,
    message: status === 'cancelled' ? `${who} cancelled it.` : `${who} marked it ${status}.`,
  };
  // An agent's verdict does not stand while a comment is still on its way to it.
  const unread = ctx.actor.type === 'agent' && status !== 'cancelled' && task.unreadCommentId;
  if (status !== 'blocked' && !unread) {
    finishTask(ctx, task.id, status, status === 'done' ? null : reason);
    return;
  }
  if (task.activeRunId) stopRun(ctx, task.activeRunId);
  withdrawOwnTopUp(ctx, task.id);
  fenceLastRun(ctx, task);
  if (unread) queueTask(ctx, task.id, 'comment');
  else blockTask(ctx, task.id, { ...reason, code: 'blocked' });
}

/** Only the verdict of the reviewer whom a task names lets it land. */
function refuseToReassignReview({ db }: Context, { seq, parentId }: TaskRow): never {
  const remedy = `company-agents task update ${getTask(db, parentId ?? '').seq} --reviewer AGENT`;
  throw new ApiError('conflict', `Task ${seq} is a review. To give it to another agent, run: ${remedy}`);
}

function refuseWhileJoined({ db }: Context, task: TaskRow, change: string): void {
  const [part] = openJoinedOf(db, task);
  if (!part) return;
  throw new ApiError(
    'conflict',
    `Task ${task.seq} cannot ${change} while the work of task ${part.seq} is still to be merged into it. Wait for that task, or cancel it.`,
  );
}

/** A task that has its agent's verdict goes through its stages again. One that waits for subtasks goes on waiting. */
function restartStages(ctx: Context, task: TaskRow): TaskColumns {
  if (!task.stage) return { suspended: false };
  // A landing that was refused for want of an approval would only be refused again.
  const refused = task.stage === 'landing' && task.statusReason?.code === 'refused';
  return task.stage === 'in_review' || refused ? { ...leaveStage(ctx, task), stage: 'checking' } : {};
}

/** A run has the settings that it was granted, so one that is under way could land what the new ones forbid. */
function applyWork(ctx: Context, task: TaskRow): void {
  if (task.activeRunId) stopRun(ctx, task.activeRunId);
  fenceLastRun(ctx, task);
  const stage = task.stage && {
    ...leaveStage(ctx, task),
    suspended: task.suspended,
    stage: task.workPlan ? ('checking' as const) : null,
  };
  const passedOn = DECLINES.some((code) => code === task.statusReason?.code);
  const columns = { ...stage, declined: null };
  if (isFinished(task.status) || (task.status === 'blocked' && !passedOn)) writeTask(ctx, task.id, columns);
  else queueTask(ctx, task.id, 'changed', columns);
}
