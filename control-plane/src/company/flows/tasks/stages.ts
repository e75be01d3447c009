import { isFinished } from '@company-agents/shared/contract/choices';
import { workPlan } from '@company-agents/shared/contract/work';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { plural } from '@company-agents/shared/text';
import type { runEvent } from '@company-agents/shared/wire/events';
import { requestApproval, withdrawApprovals, withdrawApprovalsOfTask } from '../../changes/approvals.ts';
import { stopRun } from '../../changes/runs.ts';
import { blockTask, fenceLastRun, queueTask } from '../../changes/task-status.ts';
import { createTask, TASK_DEFAULTS } from '../../changes/tasks.ts';
import { SYSTEM } from '../../kernel/actors.ts';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { hasNewResults, whyHeld } from '../../policy/holds.ts';
import { reviewOf } from '../../policy/review.ts';
import { whyNoJoining } from '../../policy/stopped-work.ts';
import { defaultBudgetOf, leftInTask } from '../../policy/task-budgets.ts';
import { getAgent } from '../../store/agents.ts';
import { profileOf } from '../../store/profile.ts';
import { joinedOf, openJoinedOf } from '../../store/subtasks.ts';
import { approvals } from '../../store/tables/approvals.ts';
import { agents } from '../../store/tables/org.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { tasks } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { getTask, NO_WORKSPACE, writeTask } from '../../store/tasks.ts';
import { carve } from './carve.ts';
import { finishTask, stopWork } from './finish.ts';

type Next = NonNullable<(Wire<typeof runEvent> & { type: 'ended' })['next']>;

/** Even with no fault of the author's, a base that never stops moving must not keep a task going for ever. */
const MOST_BASE_MOVES = 20;

/** Moves a task on after a run that went well: to the stage that the machine named, or with none to `done`. */
export function enterStage(ctx: Context, task: TaskRow, next: Next | undefined, columns: TaskColumns): void {
  // Its subtasks add to its branch, so what is to be checked is known only once they have ended.
  const awaitsSubtasks = !task.stage && joinedOf(ctx.db, task).length > 0 && !whyNoJoining(ctx.db, task);
  const stage = awaitsSubtasks ? 'checking' : next?.stage;
  if (!stage) {
    finishTask(ctx, task.id, 'done', null, columns);
    return;
  }
  withdrawApprovalsOfTask(ctx, task.id);
  queueTask(ctx, task.id, stage, {
    ...NO_WORKSPACE,
    ...columns,
    stage,
    suspended: awaitsSubtasks,
    attempts: 0,
    // A machine that will not run one stage's command may well run another's.
    declined: null,
  });
  if (next && stage === 'in_review') askForReview(ctx, getTask(ctx.db, task.id), next);
}

function askForReview(
  caller: Context,
  task: TaskRow,
  { reviewTask, reviewApproval, lands = false }: Next,
): void {
  const ctx = { ...caller, actor: SYSTEM };
  writeTask(ctx, task.id, {
    review: { taskId: reviewTask?.id ?? null, approvalId: reviewApproval?.id ?? null, lands },
  });
  if (reviewApproval && !findById(ctx.db, approvals, reviewApproval.id)) {
    requestApproval(ctx, {
      ...reviewApproval,
      type: 'review',
      taskId: task.id,
      summary: `Task ${task.seq} is ready for your review.`,
    });
  }
  const reviewer = findById(ctx.db, agents, task.workPlan?.reviewerAgentId ?? '');
  if (!reviewTask || !reviewer || reviewer.status === 'terminated' || !task.assigneeAgentId) return;
  if (reviewer.id === task.assigneeAgentId || findById(ctx.db, tasks, reviewTask.id)) return;

  const [left, standard] = [leftInTask(ctx, task), defaultBudgetOf(ctx, reviewer)];
  const most = (available: number, usual: number | null) =>
    Math.max(0, Math.min(available, usual ?? available));
  const budget = {
    micros: most(left.micros, standard.micros),
    tokens: Number.isFinite(left.tokens) ? most(left.tokens, standard.tokens) : null,
  };
  const { projectId, workflowId, workflowRunId, createdBy, contributorIds, priority } = task;
  writeTask(ctx, task.id, { subtaskCount: task.subtaskCount + 1 });
  createTask(
    ctx,
    {
      ...TASK_DEFAULTS,
      ...reviewTask,
      assigneeAgentId: reviewer.id,
      projectId,
      workPlan: workPlan.parse({ machineId: task.workPlan?.machineId }),
    },
    {
      ...{ workflowId, workflowRunId, createdBy, contributorIds, priority },
      ...carve(ctx, task, getAgent(ctx.db, task.assigneeAgentId), budget),
      isReview: true,
      parentId: task.id,
      rootId: task.rootId ?? task.id,
    },
  );
}

/** Gives work back to its agent, or to a person once it has gone back too often. `cause` starts a sentence. */
export function sendBack(
  ctx: Context,
  task: TaskRow,
  cause: string,
  { baseMoved = false, ...columns }: TaskColumns & { baseMoved?: boolean } = {},
): void {
  const free = baseMoved && task.baseMoves < MOST_BASE_MOVES;
  const counted = free ? { baseMoves: task.baseMoves + 1 } : { rounds: task.rounds + 1 };
  const back = { ...columns, ...counted, ...leaveStage(ctx, task) };
  if (free || task.rounds < profileOf(ctx).settings.maxRounds || task.unreadCommentId) {
    queueTask(ctx, task.id, 'rework', back);
    return;
  }
  const message = `${cause}, and the task has used its ${plural(task.rounds, 'round')} of rework. Comment to guide the agent, or run: company-agents task retry ${task.seq}`;
  blockTask(ctx, task.id, { code: 'rework_limit', message }, back);
}

/** Calls off a review that is under way, and returns the columns of a task that its agent is to work on. */
export function leaveStage(ctx: Context, { review }: TaskRow): TaskColumns {
  if (review?.approvalId) withdrawApprovals(ctx, { id: review.approvalId });
  if (review?.taskId && findById(ctx.db, tasks, review.taskId)) {
    stopWork(ctx, [{ id: review.taskId }], {
      code: 'cancelled',
      message: 'The work that it reviews has changed.',
    });
  }
  return { stage: null, review: null, suspended: false, declined: null };
}

/** A subtask that opens late changes what was to be checked, so its parent starts the stages again. Returns whether it did. */
export function awaitLateSubtasks(ctx: Context, task: TaskRow): boolean {
  if (task.suspended || isFinished(task.status) || !openJoinedOf(ctx.db, task).length) return false;
  if (task.activeRunId) stopRun(ctx, task.activeRunId);
  fenceLastRun(ctx, task);
  const waiting = { ...leaveStage(ctx, task), stage: 'checking', suspended: true } as const;
  if (task.status === 'blocked') writeTask(ctx, task.id, waiting);
  else queueTask(ctx, task.id, 'subtask', waiting);
  return true;
}

/** Acts on what has happened to a task that waits in a stage. Returns whether that moved it. */
export function followStage(ctx: Context, task: TaskRow): boolean {
  const { db } = ctx;
  const subtaskFailed =
    task.suspended &&
    !whyHeld(db, task) &&
    hasNewResults(db, task) &&
    joinedOf(db, task).some(({ status }) => status !== 'done');
  const verdict = task.stage === 'in_review' ? reviewOf(db, task).verdict : undefined;
  if (task.unreadCommentId || subtaskFailed)
    queueTask(ctx, task.id, task.unreadCommentId ? 'comment' : 'subtask', leaveStage(ctx, task));
  else if (verdict === 'changes') sendBack(ctx, task, 'Its review asked for changes');
  else if (verdict && task.review?.lands) queueTask(ctx, task.id, 'approved', { stage: 'landing' });
  else if (verdict) finishTask(ctx, task.id, 'done', null);
  else return false;
  return true;
}
