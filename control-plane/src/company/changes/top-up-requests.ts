import type { Context } from '../kernel/context.ts';
import type { Funding } from '../policy/funding.ts';
import { needsOf, REVIEW_SHARE, taskBudgetOf } from '../policy/task-budgets.ts';
import { getAgent } from '../store/agents.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { getTask } from '../store/tasks.ts';
import { findPending, requestApproval, taskTopUpKey, withdrawApprovals } from './approvals.ts';
import { saveCap, suggestTopUp } from './caps.ts';

/** Makes sure that a person is asked for what a blocked task lacks. */
export function askForMoney(
  ctx: Context,
  task: TaskRow,
  { reason, cap, left }: Funding & { verdict: 'block' },
): void {
  // A spent cap has its one request, once its incident is open.
  if (cap && !cap.incident) saveCap(ctx, cap);
  if (cap || !task.assigneeAgentId) return;
  // A review is given what its task has left, which may be nothing.
  const reviewed = task.isReview && task.parentId ? getTask(ctx.db, task.parentId) : undefined;
  const [budget, share] = [taskBudgetOf(ctx, reviewed ?? task), reviewed ? REVIEW_SHARE : 1];
  requestApproval(ctx, {
    type: 'budget_top_up',
    key: taskTopUpKey(task.id),
    summary: `Task ${task.seq} (${getAgent(ctx.db, task.assigneeAgentId).slug}): ${reason.message}`,
    taskId: task.id,
    topUp: { cap: null, ...suggestTopUp(budget, left, needsOf(ctx.db, task), share) },
  });
}

/** Withdraws the request that `askForMoney` made. One that the task's agent made stands. */
export function withdrawOwnTopUp(ctx: Context, taskId: string): void {
  const request = findPending(ctx, taskTopUpKey(taskId));
  if (request && !request.requestedByAgentId) withdrawApprovals(ctx, { id: request.id });
}
