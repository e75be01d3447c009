import { shareHead } from './audit/log.ts';
import { type Context, Effects } from './context.ts';
import { dispatch } from './leases/dispatch.ts';
import { queueNotifications } from './notifications/queue.ts';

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
