import type { Context } from '../kernel/context.ts';
import { findRunner } from '../store/runners.ts';
import type { TaskColumns } from '../store/tasks.ts';
import { getTask, writeTask } from '../store/tasks.ts';

/** Has machines poll their forges. They go on until there is nothing left to follow, so an idle company costs nothing. */
export function callForgePollers({ db, effects, presence }: Context, ids = presence.online()): void {
  for (const id of ids) if (findRunner(db, id)?.offer.forge) effects.send(id, { type: 'forge_due' });
}

/** Changes what a polling machine acts on, and so refuses whatever it worked out from an earlier reading. */
export function reviseTask(ctx: Context, id: string, columns: TaskColumns): void {
  writeTask(ctx, id, { ...columns, revision: getTask(ctx.db, id).revision + 1 });
  if (columns.pullRequestOpen || columns.outcomeOwed) callForgePollers(ctx);
}
