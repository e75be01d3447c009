import { queueNotifications } from '../flows/notifications/queue.ts';
import { settle } from '../flows/settle.ts';
import { shareHead } from '../kernel/audit.ts';
import { type Context, Effects } from '../kernel/context.ts';

/** One command is one transaction: the rule checks, changes and audits, and then what follows is settled. */
export function runCommand<Result>(
  base: Omit<Context, 'effects'>,
  rule: (ctx: Context) => Result,
): { result: Result; effects: Effects } {
  const ctx = { ...base, effects: new Effects() };
  return ctx.db.transaction(() => {
    const result = rule(ctx);
    settle(ctx);
    queueNotifications(ctx);
    shareHead(ctx);
    return { result, effects: ctx.effects };
  });
}
