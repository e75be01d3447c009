import { type Role, roleAllows } from '@company-agents/shared/api/route';
import type { AuditDetails } from '@company-agents/shared/contract/audit';
import { audit } from '../audit/log.ts';
import type { Context } from '../context.ts';
import { NO_WORKSPACE } from '../tasks/lifecycle.ts';
import { writeTask } from '../tasks/tasks.ts';
import { endRun } from './end-run.ts';
import { activeRuns, getRun } from './runs.ts';

/** The role of each device that belongs to the company. */
export type Seats = Record<string, Role>;

export interface RosterEntry {
  action: `${string}.${string}`;
  subjectId: string;
  details: AuditDetails;
}

/** Follows a change in the directory: a device that was removed, or is now a viewer's, loses its leases. */
export function applySeats(ctx: Context, seats: Seats, entry?: RosterEntry): void {
  if (entry) audit(ctx, entry.action, entry.subjectId, entry.details);
  for (const { id, runnerId, taskId } of activeRuns(ctx.db)) {
    if (roleAllows(seats[runnerId] ?? 'viewer', 'operator')) continue;
    // Unlike a lapsed lease, a released one can never be resumed.
    endRun(ctx, getRun(ctx.db, id), { outcome: 'released' });
    writeTask(ctx, taskId, NO_WORKSPACE);
  }
  // A device that removed itself must not be the one to make the next key.
  const leftByItself = ctx.actor.type === 'member' && !seats[ctx.actor.deviceId];
  if (entry?.action !== 'key.rotated' && !leftByItself) return;
  for (const runnerId of ctx.presence.online()) ctx.effects.send(runnerId, { type: 'keys' });
}
