import type { TopUp } from '@company-agents/shared/contract/approvals';
import { ApiError } from '@company-agents/shared/errors';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import { saveCap } from '../../changes/caps.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { checkMayChangeCap } from '../../policy/org-rights.ts';
import { taskBudgetOf } from '../../policy/task-budgets.ts';
import { describeExhausted, findCap, isExhausted } from '../../store/caps.ts';
import { payersAbove, touchBudgetSharers } from '../../store/subtasks.ts';
import type { ApprovalRow } from '../../store/tables/approvals.ts';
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

/** The person pays for a top-up, so the budgets that the task's own is part of grow by as much. */
function topUpTask(ctx: Context, taskId: string, { usd, tokens }: TopUp): void {
  const task = getTask(ctx.db, taskId);
  if (!task.assigneeAgentId) throw new ApiError('conflict', `Task ${task.seq} has no assignee.`);
  const micros = usdToMicros(usd);
  for (const each of [task, ...payersAbove(ctx.db, task)]) {
    const budget = taskBudgetOf(ctx, each);
    const budgetTokens = budget.tokens === null ? null : budget.tokens + tokens;
    writeTask(ctx, each.id, { budgetMicros: budget.micros + micros, budgetTokens });
    audit(ctx, 'budget.topped_up', each.id, { scope: 'task', taskId: each.id, micros, tokens });
  }
  touchBudgetSharers(ctx, task);
  ctx.effects.needsDispatch = true;
}

/** A top-up lasts for the current window. The cap itself stays as it was. */
function topUpCap(ctx: Context, { cap: key, usd, tokens }: TopUp): void {
  const cap = key && findCap(ctx, key.scopeId, key.window);
  if (!cap) return;
  checkMayChangeCap(ctx, cap);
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
