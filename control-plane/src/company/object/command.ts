import { dispatch } from '../flows/leases/dispatch.ts';
import { queueNotifications } from '../flows/notifications/queue.ts';
import { shareHead } from '../kernel/audit.ts';
import { type Context, Effects } from '../kernel/context.ts';

/** One command is one transaction: the rule checks, changes and audits, then waiting work is dispatched. */
export function runCommand<Result>(
  base: Omit<Context, 'effects'>,
  rule: (ctx: Context) => Result,
): { result: Result; effects: Effects } {
  const ctx = { ...base, effects: new Effects() };
  return ctx.db.transaction(() => {
    const result = rule(ctx);
    dispatch(ctx);
    queueNotifications(ctx);
    shareHead(ctx);
    return { result, effects: ctx.effects };
  });
}
