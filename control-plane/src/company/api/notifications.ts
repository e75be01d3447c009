import { randomBytes } from 'node:crypto';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { eq } from 'drizzle-orm';
import { formatOf } from '../flows/notifications/chat.ts';
import { queueDelivery, TEST_EVENT } from '../flows/notifications/queue.ts';
import { makerOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { findById, getByPrefix, insertRecord, iso, isoOrNull, listPage } from '../kernel/records.ts';
import { updateRow } from '../kernel/statements.ts';
import {
  type DeliveryRow,
  notificationDeliveries as deliveries,
  type NotificationRow,
  notifications,
} from '../store/tables/notifications.ts';
import type { Handlers } from './route-handlers.ts';

export const notificationHandlers = {
  'notifications.create'(ctx, { body }) {
    const row = findById(ctx.db, notifications, body.id) ?? create(ctx, body);
    return { ...notificationView(row), secret: row.secret };
  },

  'notifications.list': ({ db }) => db.select().from(notifications).all().map(notificationView),

  'notifications.remove'(ctx, { params }) {
    const id = idOf(ctx, params.notificationId);
    ctx.db.delete(deliveries).where(eq(deliveries.notificationId, id)).run();
    ctx.db.delete(notifications).where(eq(notifications.id, id)).run();
    audit(ctx, 'notification.removed', id);
    return { ok: true };
  },

  'notifications.test'(ctx, { params }) {
    const target = getByPrefix(ctx.db, notifications, params.notificationId, 'notification');
    const { id, gone } = target;
    // Whoever turns one on again answers for it from now on.
    if (gone) updateRow(ctx.db, notifications, { id }, makerOf(ctx.actor));
    return deliveryView(queueDelivery(ctx, target, TEST_EVENT, {}));
  },

  'notifications.deliveries'(ctx, { params, query }) {
    const own = eq(deliveries.notificationId, idOf(ctx, params.notificationId));
    return listPage(ctx.db, deliveries, query, 'newest first', own).map(deliveryView);
  },
} satisfies Partial<Handlers>;

function create(
  ctx: Context,
  fields: Pick<NotificationRow, 'id' | 'url' | 'events'> & Partial<Pick<NotificationRow, 'format'>>,
): NotificationRow {
  if (ctx.db.select().from(notifications).all().length >= LIMITS.notifications) {
    throw new ApiError(
      'too_large',
      `A company may have ${LIMITS.notifications} outgoing webhooks. Remove one.`,
    );
  }
  // The rest of a URL is often a credential.
  audit(ctx, 'notification.created', fields.id, { host: new URL(fields.url).host });
  const secret = `whsec_${randomBytes(32).toString('base64')}`;
  return insertRecord(ctx, notifications, { ...fields, ...makerOf(ctx.actor), secret });
}

const idOf = ({ db }: Context, ref: string) => getByPrefix(db, notifications, ref, 'notification').id;

function notificationView({ id, url, events, format, gone, createdAt }: NotificationRow) {
  return { id, url, events, format: formatOf({ url, format }), enabled: !gone, createdAt: iso(createdAt) };
}

function deliveryView({ seq: _, number: __, body: ___, createdAt, nextAttemptAt, ...delivery }: DeliveryRow) {
  return { ...delivery, createdAt: iso(createdAt), nextAttemptAt: isoOrNull(nextAttemptAt) };
}
