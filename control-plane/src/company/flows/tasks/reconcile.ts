import { blockTask, queueTask } from '../../changes/task-status.ts';
import { askForMoney, withdrawOwnTopUp } from '../../changes/top-up-requests.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { updateRow } from '../../kernel/statements.ts';
import { standingOf } from '../../policy/assess.ts';
import { isOvertakenStep } from '../../policy/stopped-work.ts';
import { traitsOf } from '../../policy/wait-reasons.ts';
import { tasks } from '../../store/tables/tasks.ts';
import { finishTask } from './finish.ts';
import { awaitLateSubtasks, followStage } from './stages.ts';

/**
 * Makes a waiting task's stored state agree with the present facts. It alone decides whether a task is held
 * or is blocked for a derived reason, so no other change has to remember to.
 */
export function reconcile(ctx: Context, id: string): void {
  const task = findById(ctx.db, tasks, id);
  if (task?.stage && awaitLateSubtasks(ctx, task)) return;
  if (task?.status !== 'todo' && task?.status !== 'blocked') return;
  if (isOvertakenStep(ctx.db, task)) {
    finishTask(ctx, id, 'cancelled', {
      code: 'cancelled',
      message: 'Another step of its workflow run has stopped.',
    });
    return;
  }
  if (traitsOf(task.statusReason)?.declared) return;

  if (task.stage && followStage(ctx, task)) return;

  const { hold, shortfall } = standingOf(ctx, task);
  const block =
    hold?.code === 'blocker_unfinished' || hold?.code === 'review_failed' ? hold : shortfall?.reason;
  const blockedByScopeId = shortfall?.cap?.scopeId ?? null;
  if (shortfall) askForMoney(ctx, task, shortfall);
  if (task.statusReason?.code === 'budget_task' && block?.code !== 'budget_task') withdrawOwnTopUp(ctx, id);

  if (block) {
    if (block.code !== task.statusReason?.code || blockedByScopeId !== task.blockedByScopeId)
      blockTask(ctx, id, block, { blockedByScopeId });
  } else if (task.status === 'blocked') {
    queueTask(ctx, id, traitsOf(task.statusReason)?.outOfMoney ? 'budget' : 'blockers');
  } else if (task.held !== Boolean(hold)) {
    updateRow(ctx.db, tasks, { id }, { held: Boolean(hold), updatedAt: ctx.now });
    if (hold) return;
    audit(ctx, 'task.woken', id);
    ctx.effects.needsDispatch = true;
  }
}
