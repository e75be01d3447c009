import { SYSTEM } from '../kernel/actors.ts';
import type { Context } from '../kernel/context.ts';
import { dispatch } from './leases/dispatch.ts';
import { reconcile } from './tasks/reconcile.ts';
import { onStepTaskFinished } from './workflows/engine.ts';

/** Does all that follows from a command's changes: its events, then the touched tasks, then the grants that are now possible. */
export function settle(caller: Context): void {
  const ctx = { ...caller, actor: SYSTEM };
  const { effects } = ctx;
  for (;;) {
    const event = effects.events.shift();
    const [taskId] = effects.touchedTaskIds;
    if (event) {
      onStepTaskFinished(ctx, event);
    } else if (taskId) {
      effects.touchedTaskIds.delete(taskId);
      reconcile(ctx, taskId);
    } else if (effects.needsDispatch) {
      effects.needsDispatch = false;
      dispatch(ctx);
    } else return;
  }
}
