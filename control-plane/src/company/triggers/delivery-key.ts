import type { DeliveryKey } from '@company-agents/shared/sealing/deliveries';
import { desc, isNotNull } from 'drizzle-orm';
import type { Context, Database } from '../context.ts';
import { deliveryKeys, triggers } from './tables.ts';

export function newestDeliveryKey(db: Database): DeliveryKey | undefined {
  return db.select().from(deliveryKeys).orderBy(desc(deliveryKeys.epoch)).limit(1).get();
}

/** Tells machines which epoch webhooks are sealed to. One that holds a newer key publishes it. */
export function askForDeliveryKey({ db, effects, presence }: Context, runnerIds = presence.online()): void {
  if (!db.select({ id: triggers.id }).from(triggers).where(isNotNull(triggers.secret)).limit(1).get()) return;
  const epoch = newestDeliveryKey(db)?.epoch ?? 0;
  for (const runnerId of runnerIds) effects.send(runnerId, { type: 'delivery_key', epoch });
}
