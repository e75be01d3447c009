import { newId } from '@company-agents/shared/contract/common';
import { LIMITS } from '@company-agents/shared/limits';
import { and, asc, eq, isNotNull, lte, max } from 'drizzle-orm';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { findById, getById, iso } from '../../kernel/records.ts';
import { preparedRows } from '../../kernel/statements.ts';
import { profileOf } from '../../store/profile.ts';
import {
  type DeliveryRow,
  notificationDeliveries as deliveries,
  type NotificationRow,
  notifications,
} from '../../store/tables/notifications.ts';
import { chatBody, describeEvent, formatOf } from './chat.ts';
import { type Attempt, post, TIMEOUT_MS } from './post.ts';

export const TEST_EVENT = 'notification.test';

/** The pause after each failed attempt: about 18 hours in all. */
const BACKOFF_MS = [5, 30, 300, 1800, 7200, 18_000, 36_000].map((seconds) => seconds * 1000);
/** A Worker may have six requests open at once. */
const BATCH = 6;
const BATCH_PAUSE_MS = 1000;

const allNotifications = preparedRows(notifications, (db) => db.select().from(notifications));

/** Queues this command's audit entries, in the same transaction, for the notifications subscribed to them. */
export function queueNotifications(ctx: Context): void {
  if (!ctx.effects.audited.length) return;
  for (const target of allNotifications(ctx.db)) {
    const { events, gone } = target;
    for (const { action, at: _, ...entry } of gone ? [] : ctx.effects.audited) {
      const wanted = events.some((event) =>
        event.endsWith('*') ? action.startsWith(event.slice(0, -1)) : action === event,
      );
      if (wanted) queueDelivery(ctx, target, action, entry);
    }
  }
}

export function queueDelivery(
  ctx: Context,
  target: NotificationRow,
  event: string,
  data: { subjectId?: string; details?: object },
): DeliveryRow {
  const { db, now } = ctx;
  const [notificationId, format] = [target.id, formatOf(target)];
  const own = eq(deliveries.notificationId, notificationId);
  const number =
    (db
      .select({ last: max(deliveries.number) })
      .from(deliveries)
      .where(own)
      .get()?.last ?? 0) + 1;
  db.delete(deliveries)
    .where(and(own, lte(deliveries.number, number - LIMITS.notificationDeliveries)))
    .run();
  const body = JSON.stringify(
    format === 'webhook'
      ? { type: event, timestamp: iso(now), data: { companyId: profileOf(ctx).id, ...data } }
      : chatBody(format, describeEvent(ctx, event, data.subjectId, data.details)),
  );
  ctx.effects.wakeAt(now);
  return db
    .insert(deliveries)
    .values({ id: newId(), notificationId, number, event, body, createdAt: now, nextAttemptAt: now })
    .returning()
    .get();
}

/** Starts the attempts that are due. The alarm does not wait for them, so a slow receiver delays no lease. */
export function sendNotifications(ctx: Context): void {
  const { db, now, effects } = ctx;
  const due = db.select().from(deliveries).where(lte(deliveries.nextAttemptAt, now));
  for (const { id, notificationId, body } of due.orderBy(asc(deliveries.nextAttemptAt)).limit(BATCH).all()) {
    const target = getById(db, notifications, notificationId, 'notification');
    // The retry time, in case the object dies before the response arrives.
    writeDelivery(ctx, id, { nextAttemptAt: now + 3 * TIMEOUT_MS });
    effects.requests.push(async () => {
      const attempt = await post(target, id, body);
      return (later) => recordAttempt(later, id, attempt);
    });
  }
  wakeForNext(ctx, now + BATCH_PAUSE_MS);
}

export function recordAttempt(ctx: Context, id: string, { status, result }: Attempt): void {
  const delivery = findById(ctx.db, deliveries, id);
  if (delivery?.status !== 'pending') return;
  const delivered = status !== null && status >= 200 && status < 300;
  const target = getById(ctx.db, notifications, delivery.notificationId, 'notification');
  // A chat service answers 404 for an address that was deleted.
  const gone = status === 410 || (status === 404 && formatOf(target) !== 'webhook');
  const pause =
    delivered || gone || delivery.event === TEST_EVENT ? undefined : BACKOFF_MS[delivery.attempts];
  writeDelivery(ctx, id, {
    status: delivered ? 'delivered' : pause ? 'pending' : 'failed',
    attempts: delivery.attempts + 1,
    result,
    nextAttemptAt: pause ? ctx.now + pause : null,
  });
  if (gone || (delivered && delivery.event === TEST_EVENT)) setGone(ctx, delivery.notificationId, gone);
  wakeForNext(ctx, ctx.now);
}

export function setGone(ctx: Context, id: string, gone: boolean): void {
  if (getById(ctx.db, notifications, id, 'notification').gone === gone) return;
  ctx.db.update(notifications).set({ gone }).where(eq(notifications.id, id)).run();
  audit(ctx, gone ? 'notification.disabled' : 'notification.enabled', id);
  if (!gone) return;
  const waiting = and(eq(deliveries.notificationId, id), eq(deliveries.status, 'pending'));
  ctx.db.update(deliveries).set({ status: 'failed', nextAttemptAt: null }).where(waiting).run();
}

function wakeForNext({ db, effects }: Context, earliest: number): void {
  const at = deliveries.nextAttemptAt;
  const next = db.select({ at }).from(deliveries).where(isNotNull(at)).orderBy(asc(at)).limit(1).get();
  if (next?.at) effects.wakeAt(Math.max(next.at, earliest));
}

function writeDelivery({ db }: Context, id: string, columns: Partial<DeliveryRow>): void {
  db.update(deliveries).set(columns).where(eq(deliveries.id, id)).run();
}
