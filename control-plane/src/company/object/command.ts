import { queueNotifications } from '../flows/notifications/queue.ts';
import { settle } from '../flows/settle.ts';
import { shareHead, storeAudit } from '../kernel/audit.ts';
import { type Context, Effects } from '../kernel/context.ts';

/** Runs one command as one transaction: the rule, then the events and dispatch that it caused. */
export function runCommand<Result>(
  base: Omit<Context, 'effects'>,
  rule: (ctx: Context) => Result,
): { result: Result; effects: Effects } {
  const ctx = { ...base, effects: new Effects() };
  return ctx.db.transaction(() => {
    const result = rule(ctx);
    settle(ctx);
    storeAudit(ctx);
    queueNotifications(ctx);
    shareHead(ctx);
    return { result, effects: ctx.effects };
  });
}
