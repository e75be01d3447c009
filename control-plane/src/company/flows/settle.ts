import { SYSTEM } from '../kernel/actors.ts';
import type { Context } from '../kernel/context.ts';
import { dispatch } from './leases/dispatch.ts';
import { onStepTaskFinished } from './workflows/engine.ts';

/** Does all that follows from a command's changes: first its events, then the grants that are now possible. */
export function settle(caller: Context): void {
  const ctx = { ...caller, actor: SYSTEM };
  const { effects } = ctx;
  while (effects.events.length || effects.needsDispatch) {
    const event = effects.events.shift();
    if (event) {
      onStepTaskFinished(ctx, event);
    } else {
      effects.needsDispatch = false;
      dispatch(ctx);
    }
  }
}
