import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import { getById } from '../kernel/records.ts';
import { heldActions } from '../store/tables/held-actions.ts';
import type { Handlers } from './route-handlers.ts';

export const heldActionHandlers = {
  'sealedActions.list': ({ db }) =>
    db.select({ id: heldActions.id, definition: heldActions.definition }).from(heldActions).all(),

  'sealedActions.put'(ctx, { params: { actionId: id }, body }) {
    const others = ctx.db
      .select({ id: heldActions.id })
      .from(heldActions)
      .all()
      .filter((each) => each.id !== id);
    if (others.length >= LIMITS.heldActions) {
      throw new ApiError('too_large', `A company may define ${LIMITS.heldActions} actions. Remove one.`);
    }
    ctx.db
      .insert(heldActions)
      .values({ id, ...body, createdAt: ctx.now })
      .onConflictDoUpdate({ target: heldActions.id, set: body })
      .run();
    audit(ctx, 'action.defined', id);
    return { ok: true };
  },

  'sealedActions.remove'(ctx, { params }) {
    const { id } = getById(ctx.db, heldActions, params.actionId, 'action');
    ctx.db.delete(heldActions).where(eq(heldActions.id, id)).run();
    audit(ctx, 'action.removed', id);
    return { ok: true };
  },
} satisfies Partial<Handlers>;
