import { microsToUsd } from '@company-agents/shared/money/amounts';
import { eq, isNull } from 'drizzle-orm';
import { setTriggers, webhooksOf } from '../changes/triggers.ts';
import { cancelWorkflowRunsOf } from '../flows/workflows/engine.ts';
import { createRoutine, updateRoutine } from '../flows/workflows/routines.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { findById, iso, listPage } from '../kernel/records.ts';
import { type RoutineRow, routines } from '../store/tables/workflows.ts';
import { getRoutine } from '../store/workflows.ts';
import type { Handlers } from './route-handlers.ts';
import { triggerViews } from './trigger-view.ts';

export const routineHandlers = {
  'routines.create'(ctx, { body }) {
    const webhooks = findById(ctx.db, routines, body.id)
      ? webhooksOf(ctx, body.id)
      : createRoutine(ctx, body);
    return { ...routineView(ctx, getRoutine(ctx.db, body.id)), webhooks };
  },

  'routines.list': (ctx, { query }) =>
    listPage(ctx.db, routines, query, 'oldest first', isNull(routines.deletedAt)).map((row) =>
      routineView(ctx, row),
    ),

  'routines.get': (ctx, { params }) => routineView(ctx, getRoutine(ctx.db, params.routineId)),

  'routines.update'(ctx, { params, body }) {
    const { id } = getRoutine(ctx.db, params.routineId);
    const webhooks = updateRoutine(ctx, id, body);
    return { ...routineView(ctx, getRoutine(ctx.db, id)), webhooks };
  },

  'routines.delete'(ctx, { params }) {
    const { id } = getRoutine(ctx.db, params.routineId);
    cancelWorkflowRunsOf(ctx, id);
    setTriggers(ctx, { routineId: id }, []);
    ctx.db.update(routines).set({ deletedAt: ctx.now }).where(eq(routines.id, id)).run();
    audit(ctx, 'routine.deleted', id);
    return { ok: true };
  },
} satisfies Partial<Handlers>;

function routineView(
  ctx: Context,
  { seq: _, deletedAt: __, createdBy: ___, budgetMicros, ...row }: RoutineRow,
) {
  return {
    ...row,
    budgetUsd: budgetMicros === null ? null : microsToUsd(budgetMicros),
    triggers: triggerViews(ctx, row.id),
    createdAt: iso(row.createdAt),
    updatedAt: iso(row.updatedAt),
  };
}
