import type { DeliveryKey } from '@company-agents/shared/sealing/deliveries';
import { desc, gte, isNotNull } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { deliveryKeys, triggers } from '../store/tables/triggers.ts';

export function newestDeliveryKey(db: Database): DeliveryKey | undefined {
  return db.select().from(deliveryKeys).orderBy(desc(deliveryKeys.epoch)).limit(1).get();
}

/** Tells machines which epoch webhooks are sealed to. One that holds a newer key publishes it. */
export function askForDeliveryKey({ db, effects, presence }: Context, runnerIds = presence.online()): void {
  if (!db.select({ id: triggers.id }).from(triggers).where(isNotNull(triggers.secret)).limit(1).get()) return;
  const epoch = newestDeliveryKey(db)?.epoch ?? 0;
  for (const runnerId of runnerIds) effects.send(runnerId, { type: 'delivery_key', epoch });
}

/** A key for this epoch or a later one can only have been made up, perhaps by whoever has just been removed. */
export function renewDeliveryKey(ctx: Context, epoch: number): void {
  ctx.db.delete(deliveryKeys).where(gte(deliveryKeys.epoch, epoch)).run();
  askForDeliveryKey(ctx);
}
