import type { Trigger } from '@company-agents/shared/contract/triggers';
import { pathOf, triggersOf } from '../changes/triggers.ts';
import type { Context } from '../kernel/context.ts';
import { iso, isoOrNull } from '../kernel/records.ts';
import type { TriggerRow } from '../store/tables/triggers.ts';

export function triggerViews(ctx: Context, ownerId: string): Trigger[] {
  return triggersOf(ctx, ownerId).map((row) => triggerView(ctx, row));
}

export function triggerView(ctx: Context, row: TriggerRow): Trigger {
  const { id, ownerId, ofRoutine, enabled, firedCount, settings } = row;
  const standing = {
    id,
    workflowId: ofRoutine ? null : ownerId,
    routineId: ofRoutine ? ownerId : null,
    enabled,
    firedCount,
    lastFiredAt: isoOrNull(row.lastFiredAt),
    createdAt: iso(row.createdAt),
  };
  return settings.kind === 'schedule'
    ? { ...standing, ...settings, nextRunAt: isoOrNull(row.nextRunAt) }
    : { ...standing, ...settings, url: pathOf(ctx, id) };
}
