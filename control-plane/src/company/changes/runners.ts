import type { Offer } from '@company-agents/shared/contract/runners';
import { eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { findRunner } from '../store/runners.ts';
import { runners } from '../store/tables/leases.ts';
import { sendDueHeartbeats } from './agents.ts';

export function saveOffer(ctx: Context, id: string, offer: Offer): void {
  const present = { offer, connected: true, away: false, lastSeenAt: ctx.now };
  ctx.db
    .insert(runners)
    .values({ id, ...present })
    .onConflictDoUpdate({ target: runners.id, set: present })
    .run();
  if (offer.slots) sendDueHeartbeats(ctx, id);
  ctx.effects.needsDispatch = true;
}

export function markDisconnected(ctx: Context, id: string, lastSeenAt: number): void {
  if (!findRunner(ctx.db, id)?.connected) return;
  ctx.db.update(runners).set({ connected: false, lastSeenAt }).where(eq(runners.id, id)).run();
  audit(ctx, 'runner.disconnected', id);
}

/** Closes the socket of a runner that has gone quiet. If it is alive, it reconnects and reconciles. */
export function dropSilent(ctx: Context, id: string, lastContact: number): void {
  ctx.effects.silentRunners.add(id);
  markDisconnected(ctx, id, lastContact);
}
