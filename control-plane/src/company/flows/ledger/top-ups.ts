import type { TopUp } from '@company-agents/shared/contract/approvals';
import { ApiError } from '@company-agents/shared/errors';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import { requestApproval, taskTopUpKey } from '../../changes/approvals.ts';
import { saveCap, suggestTopUp } from '../../changes/caps.ts';
import { blockTask, queueTask } from '../../changes/task-status.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import type { Funding } from '../../policy/funding.ts';
import { leftInTask, taskBudgetOf } from '../../policy/funding.ts';
import { getAgent } from '../../store/agents.ts';
import { describeExhausted, findCap, isExhausted } from '../../store/caps.ts';
import type { ApprovalRow } from '../../store/tables/approvals.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { getTask, writeTask } from '../../store/tasks.ts';
import { finishTask } from '../tasks/finish.ts';

/** What a decision on a top-up does. A refused cap simply stays spent until its window turns. */
export function onTopUpDecided(ctx: Context, { status, topUp, taskId }: ApprovalRow): void {
  if (status === 'approved' && topUp) {
    if (!topUp.usd && !topUp.tokens)
      throw new ApiError('invalid_request', 'Say how much to add, with --amount or --tokens.');
    if (taskId) topUpTask(ctx, taskId, topUp);
    else topUpCap(ctx, topUp);
  } else if (taskId && getTask(ctx.db, taskId).statusReason?.code === 'budget_task') {
    finishTask(ctx, taskId, 'failed', {
      code: 'budget_task',
      message: 'The task budget is spent, and a top-up was refused.',
    });
  }
}

function topUpTask(ctx: Context, taskId: string, { usd, tokens }: TopUp): void {
  const task = getTask(ctx.db, taskId);
  if (!task.assigneeAgentId) throw new ApiError('conflict', `Task ${task.seq} has no assignee.`);
  const budget = taskBudgetOf(ctx, task, getAgent(ctx.db, task.assigneeAgentId));
  const micros = usdToMicros(usd);
  const budgetTokens = budget.tokens === null ? null : budget.tokens + tokens;
  writeTask(ctx, taskId, { budgetMicros: budget.micros + micros, budgetTokens });
  audit(ctx, 'budget.topped_up', taskId, { scope: 'task', taskId, micros, tokens });
  if (task.statusReason?.code === 'budget_task') queueTask(ctx, taskId, 'top_up');
  // The person pays for this, not the parent whose budget the subtask's came out of.
  if (task.paidByParent && task.parentId) topUpTask(ctx, task.parentId, { cap: null, usd, tokens });
}

/** A top-up lasts for the current window. The cap itself stays as it was. */
function topUpCap(ctx: Context, { cap: key, usd, tokens }: TopUp): void {
  const cap = key && findCap(ctx, key.scopeId, key.window);
  if (!cap) return;
  const micros = usdToMicros(usd);
  const raised = { ...cap, topUpMicros: cap.topUpMicros + micros, topUpTokens: cap.topUpTokens + tokens };
  if (isExhausted(raised)) {
    throw new ApiError(
      'invalid_request',
      `That is too little to leave any room. ${describeExhausted(ctx, cap)}`,
    );
  }
  audit(ctx, 'budget.topped_up', cap.scopeId, { scope: cap.scope, window: cap.window, micros, tokens });
  saveCap(ctx, raised);
}

/** A spent outer cap has its one request already; a task's own budget gets one here. */
export function blockOnBudget(
  ctx: Context,
  task: TaskRow,
  { reason, cap }: Funding & { verdict: 'block' },
): void {
  blockTask(ctx, task.id, reason, { blockedByScopeId: cap?.scopeId ?? null });
  // A cap of nothing is spent again as soon as its window turns and its top-up lapses.
  if (cap && !cap.incident) saveCap(ctx, cap);
  if (cap || !task.assigneeAgentId) return;
  const agent = getAgent(ctx.db, task.assigneeAgentId);
  requestApproval(ctx, {
    type: 'budget_top_up',
    key: taskTopUpKey(task.id),
    summary: `Task ${task.seq} (${agent.slug}): ${reason.message}`,
    taskId: task.id,
    topUp: { cap: null, ...suggestTopUp(taskBudgetOf(ctx, task, agent), leftInTask(ctx, task, agent), 1) },
  });
}
