import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { DEAD_BLOCKER, whyHeld } from '../policy/holds.ts';
import { getTask, writeTask } from '../store/tasks.ts';
import { blockTask, queueTask } from './task-status.ts';

/** Brings `held` up to date. It keeps a waiting task out of the queue, so that waiting costs dispatch nothing. */
export function refreshHold(ctx: Context, id: string): void {
  const task = getTask(ctx.db, id);
  const reason = whyHeld(ctx.db, task);
  const [wasDead, isDead] = [task.statusReason?.code === DEAD_BLOCKER, reason?.code === DEAD_BLOCKER];
  if (reason && isDead && task.status === 'todo') blockTask(ctx, id, reason);
  if (wasDead && !isDead) queueTask(ctx, id, 'blockers');
  if (task.held === Boolean(reason)) return;
  writeTask(ctx, id, { held: Boolean(reason) });
  if (reason) return;
  audit(ctx, 'task.woken', id);
  ctx.effects.needsDispatch = true;
}
