import type { newRoutine } from '@company-agents/shared/contract/routines';
import type { WebhookAddress } from '@company-agents/shared/contract/triggers';
import { ApiError } from '@company-agents/shared/errors';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { eq, isNull } from 'drizzle-orm';
import { checkedColumns } from '../changes/tasks.ts';
import { setTriggers, type TriggerOptions, triggerViews, webhooksOf } from '../flows/triggers/triggers.ts';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Handlers } from '../kernel/context.ts';
import { fieldNames, findById, iso, listPage } from '../kernel/records.ts';
import { type RoutineRow, routines } from '../store/tables/workflows.ts';
import { getRoutine } from '../store/workflows.ts';
import { cancelRunsOf } from './workflow-runs.ts';

type NewRoutine = Wire<typeof newRoutine>;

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
    cancelRunsOf(ctx, id);
    setTriggers(ctx, { routineId: id }, []);
    ctx.db.update(routines).set({ deletedAt: ctx.now }).where(eq(routines.id, id)).run();
    audit(ctx, 'routine.deleted', id);
    return { ok: true };
  },
} satisfies Partial<Handlers>;

export function createRoutine(
  ctx: Context,
  { triggers, slug, ...routine }: NewRoutine,
  options?: TriggerOptions,
): WebhookAddress[] {
  if (!slug) throw new ApiError('invalid_request', 'A routine needs a slug.');
  ctx.db
    .insert(routines)
    .values({ ...routine, ...commonColumns(ctx, routine), slug, createdAt: ctx.now })
    .run();
  audit(ctx, 'routine.created', routine.id);
  return setTriggers(ctx, { routineId: routine.id }, triggers, options);
}

export function updateRoutine(
  ctx: Context,
  id: string,
  changes: Partial<Omit<NewRoutine, 'id'>>,
  options?: TriggerOptions,
): WebhookAddress[] {
  audit(ctx, 'routine.updated', id, { fields: fieldNames(changes) });
  const { triggers, budgetUsd: _, ...fields } = changes;
  ctx.db
    .update(routines)
    .set({ ...fields, ...commonColumns(ctx, changes) })
    .where(eq(routines.id, id))
    .run();
  return triggers ? setTriggers(ctx, { routineId: id }, triggers, options) : webhooksOf(ctx, id);
}

function commonColumns(ctx: Context, { assigneeAgentId, projectId, budgetUsd }: Partial<NewRoutine>) {
  const { budgetMicros } = checkedColumns(ctx.db, { assigneeAgentId, projectId, budgetUsd });
  return { budgetMicros, createdBy: authorOf(ctx.actor), updatedAt: ctx.now };
}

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
