import { randomBytes } from 'node:crypto';
import { newId } from '@company-agents/shared/contract/common';
import { routeUrl } from '@company-agents/shared/contract/route';
import {
  type NewTrigger,
  type Signing,
  triggerRoutes,
  type WebhookAddress,
} from '@company-agents/shared/contract/triggers';
import { ApiError } from '@company-agents/shared/errors';
import { hashToken } from '@company-agents/shared/tokens';
import { asc, eq } from 'drizzle-orm';
import { askForDeliveryKey } from '../changes/delivery-keys.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { profileOf } from '../store/profile.ts';
import { type TriggerRow, triggers } from '../store/tables/triggers.ts';
import { reschedule } from './schedules.ts';

export interface TriggerOptions {
  /** Every schedule is left off, whatever it says, as befits one that was imported. */
  schedulesOff?: boolean;
}

/** In the form that Standard Webhooks asks for, which suits the other schemes too. */
export const newSecret = () => `whsec_${Buffer.from(randomBytes(33)).toString('base64')}`;
export const storedSecret = (signing: Signing, secret: string) =>
  signing === 'bearer' ? hashToken(secret) : secret;

export function triggersOf({ db }: Context, ownerId: string): TriggerRow[] {
  return db.select().from(triggers).where(eq(triggers.ownerId, ownerId)).orderBy(asc(triggers.seq)).all();
}

/** Makes `wanted` the triggers of a workflow or routine. One that it had before keeps its address and secret. */
export function setTriggers(
  ctx: Context,
  owner: { workflowId: string } | { routineId: string },
  wanted: NewTrigger[],
  { schedulesOff = false }: TriggerOptions = {},
): WebhookAddress[] {
  const { db } = ctx;
  const ownerId = 'routineId' in owner ? owner.routineId : owner.workflowId;
  const leftOver = new Map(triggersOf(ctx, ownerId).map((row) => [row.key, row]));
  const keys = keysOf(wanted);
  const webhooks = wanted.flatMap(({ key: _, enabled, ...settings }, index) => {
    const key = keys[index] ?? '';
    const before = leftOver.get(key);
    leftOver.delete(key);
    const on = !(schedulesOff && settings.kind === 'schedule') && (enabled ?? before?.enabled ?? true);
    const fresh = settings.kind === 'webhook' && !before ? { secret: newSecret(), ...settings } : undefined;
    const secret = fresh && storedSecret(fresh.signing, fresh.secret);
    const row = db
      .insert(triggers)
      .values({
        id: newId(),
        ownerId,
        ofRoutine: 'routineId' in owner,
        key,
        enabled: on,
        settings,
        secret,
        createdAt: ctx.now,
      })
      .onConflictDoUpdate({
        target: [triggers.ownerId, triggers.key],
        set: {
          enabled: on,
          settings,
          ...(before && whenOf(before.settings) !== whenOf(settings) && { firedCount: 0 }),
        },
      })
      .returning()
      .get();
    if (!before) audit(ctx, 'trigger.created', row.id, { ownerId, kind: settings.kind });
    reschedule(ctx, row);
    return addressOf(ctx, row, fresh?.secret) ?? [];
  });
  for (const { id } of leftOver.values()) {
    db.delete(triggers).where(eq(triggers.id, id)).run();
    audit(ctx, 'trigger.deleted', id, { ownerId });
  }
  if (webhooks.length) askForDeliveryKey(ctx);
  return webhooks;
}

/** A schedule that is moved counts its runs anew, or a one-off could never be given another date. */
const whenOf = (settings: TriggerRow['settings']) =>
  settings.kind === 'schedule' && `${settings.cronExpression} ${settings.startsAt}`;

/** A trigger with no key of its own goes by its place among those of its sort. */
function keysOf(wanted: NewTrigger[]): string[] {
  const counts = new Map<string, number>();
  const keys = wanted.map((trigger) => {
    const sort = trigger.kind === 'webhook' ? trigger.signing : trigger.kind;
    if (trigger.key) return `${sort}:${trigger.key}`;
    counts.set(sort, (counts.get(sort) ?? 0) + 1);
    return `${sort}#${counts.get(sort)}`;
  });
  if (new Set(keys).size < keys.length)
    throw new ApiError('invalid_request', 'Two triggers have the same key.');
  return keys;
}

export function pathOf(ctx: Context, triggerId: string): string {
  return routeUrl(triggerRoutes['deliveries.receive'], { companyId: profileOf(ctx).id, triggerId });
}

export function addressOf(
  ctx: Context,
  { id, settings }: TriggerRow,
  secret?: string,
): WebhookAddress | undefined {
  return settings.kind === 'webhook'
    ? { triggerId: id, signing: settings.signing, url: pathOf(ctx, id), secret }
    : undefined;
}

export function webhooksOf(ctx: Context, ownerId: string): WebhookAddress[] {
  return triggersOf(ctx, ownerId).flatMap((row) => addressOf(ctx, row) ?? []);
}
