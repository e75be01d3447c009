import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import { newestDeliveryKey } from '../changes/delivery-keys.ts';
import { reschedule } from '../changes/schedules.ts';
import { addressOf, newSecret, storedSecret } from '../changes/triggers.ts';
import { audit } from '../kernel/audit.ts';
import { equalsIfGiven, getById, getByPrefix, iso, listPage, updateRecord } from '../kernel/records.ts';
import { insertRow } from '../kernel/statements.ts';
import { profileOf } from '../store/profile.ts';
import { deliveries, deliveryKeys, triggers } from '../store/tables/triggers.ts';
import type { Handlers } from './route-handlers.ts';
import { triggerView } from './trigger-view.ts';

const STANDARD_SECRET = /^(whsec_)?([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

export const triggerHandlers = {
  'triggers.list'(ctx, { query }) {
    const filters = [query.workflowId, query.routineId].map((id) => equalsIfGiven(triggers.ownerId, id));
    return listPage(ctx.db, triggers, query, 'oldest first', ...filters).map((row) => triggerView(ctx, row));
  },

  'triggers.update'(ctx, { params, body: { enabled } }) {
    const row = getByPrefix(ctx.db, triggers, params.triggerId, 'trigger');
    if (row.enabled !== enabled) {
      ctx.db.update(triggers).set({ enabled }).where(eq(triggers.id, row.id)).run();
      audit(ctx, enabled ? 'trigger.enabled' : 'trigger.disabled', row.id);
      reschedule(ctx, { ...row, enabled });
    }
    return triggerView(ctx, getById(ctx.db, triggers, row.id, 'trigger'));
  },

  'triggers.rotateSecret'(ctx, { params, body: { secret = newSecret(), graceSec } }) {
    const row = getByPrefix(ctx.db, triggers, params.triggerId, 'trigger');
    const address = addressOf(ctx, row, secret);
    if (!address) throw new ApiError('invalid_request', 'That trigger is a schedule, which has no secret.');
    if (address.signing === 'standard' && !STANDARD_SECRET.test(secret)) {
      throw new ApiError('invalid_request', 'A Standard Webhooks secret is whsec_ followed by base64.');
    }
    const previous = {
      previousSecret: graceSec ? row.secret : null,
      previousUntil: ctx.now + graceSec * 1000,
    };
    updateRecord(ctx.db, triggers, row.id, { secret: storedSecret(address.signing, secret), ...previous });
    audit(ctx, 'trigger.secret_rotated', row.id, { graceSec });
    return address;
  },

  'deliveries.list'({ db }, { query }) {
    const filters = [
      equalsIfGiven(deliveries.triggerId, query.triggerId),
      equalsIfGiven(deliveries.status, query.status),
    ];
    return listPage(db, deliveries, query, 'newest first', ...filters).map(
      ({ seq: _, fingerprint: __, createdAt, ...delivery }) => ({ ...delivery, createdAt: iso(createdAt) }),
    );
  },

  'deliveries.publishKey'(ctx, { body }) {
    const { db } = ctx;
    if (insertRow(db, deliveryKeys, body, 'do nothing'))
      audit(ctx, 'delivery_key.published', profileOf(ctx).id, { epoch: body.epoch });
    return { epoch: newestDeliveryKey(db)?.epoch ?? body.epoch };
  },
} satisfies Partial<Handlers>;
