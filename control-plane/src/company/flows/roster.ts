import type { AuditDetails } from '@company-agents/shared/contract/audit';
import { type Role, roleAllows } from '@company-agents/shared/contract/route';
import { and, eq, isNull } from 'drizzle-orm';
import { revokeKey } from '../changes/agent-keys.ts';
import { renewDeliveryKey } from '../changes/delivery-keys.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { runners } from '../store/tables/leases.ts';
import { notifications } from '../store/tables/notifications.ts';
import { agentKeys } from '../store/tables/org.ts';
import { IS_OPEN, tasks } from '../store/tables/tasks.ts';
import { workflowRuns } from '../store/tables/workflows.ts';
import { NO_WORKSPACE } from '../store/tasks.ts';
import { planOf } from '../store/workflows.ts';
import { releaseLeases, type Seats } from './leases/seats.ts';
import { setGone } from './notifications/queue.ts';
import { finishWorkflowRun } from './workflows/engine.ts';

/** A change in the directory, as the audit log records it. */
export interface RosterChange {
  action: `${string}.${string}`;
  subjectId: string;
  details?: AuditDetails;
}

export interface RosterEntry extends RosterChange {
  /** The roster's revision after the change. A Worker of release 0.1.0 sends none. */
  revision?: number;
  /** The role of each member, after the change. */
  memberRoles: Record<string, Role>;
}

/** Follows a change in the directory: whoever was removed or demoted leaves nothing working, and nothing waiting. */
export function followRoster(ctx: Context, seats: Seats, entry?: RosterEntry): void {
  if (entry) audit(ctx, entry.action, entry.subjectId, entry.details);
  releaseLeases(ctx, seats);
  forgetMachines(ctx, seats);
  if (entry) endAccess(ctx, entry);

  const rotated = entry?.action === 'key.rotated';
  // A device that removed itself must not be the one to make the next key.
  const leftByItself = ctx.actor.type === 'member' && !seats[ctx.actor.deviceId];
  if (rotated || leftByItself)
    for (const runnerId of ctx.presence.online()) ctx.effects.send(runnerId, { type: 'keys' });
  if (rotated) renewDeliveryKey(ctx, Number(entry.details?.epoch));
}

function forgetMachines(ctx: Context, seats: Seats): void {
  const { db } = ctx;
  for (const { id, away } of db.select({ id: runners.id, away: runners.away }).from(runners).all()) {
    // After a restore a machine has no seat until it is invited back, and its work waits for it.
    if (away && !seats[id]) continue;
    if (roleAllows(seats[id] ?? 'viewer', 'operator')) continue;

    db.update(tasks)
      .set(NO_WORKSPACE)
      .where(and(IS_OPEN, eq(tasks.workspaceRunnerId, id)))
      .run();
    const underWay = and(eq(workflowRuns.runnerId, id), isNull(workflowRuns.finishedAt));
    for (const run of db.select().from(workflowRuns).where(underWay).all()) {
      // With a repository, another machine goes on from the branch.
      if (planOf(db, run).hasRepository) continue;
      const message = `Its workspace is on a machine that no longer works here. Run: company-agents workflow retry ${run.id.slice(0, 8)} --fresh`;
      finishWorkflowRun(ctx, run, 'failed', { code: 'workspace_lost', message });
    }
    if (!seats[id]) db.delete(runners).where(eq(runners.id, id)).run();
    ctx.effects.needsDispatch = true;
  }
}

/** An agent key or an outgoing webhook lasts only as long as its maker's right to make it. */
function endAccess(ctx: Context, { action, subjectId, memberRoles }: RosterEntry): void {
  const { db } = ctx;
  const lapsed = ({ memberId, deviceId }: { memberId: string; deviceId: string }, needed: Role) =>
    (action === 'device.removed' && deviceId === subjectId) ||
    !roleAllows(memberRoles[memberId] ?? 'viewer', needed);
  for (const key of db.select().from(agentKeys).where(isNull(agentKeys.revokedAt)).all())
    if (lapsed(key, 'operator')) revokeKey(ctx, key);
  for (const hook of db.select().from(notifications).all())
    if (lapsed(hook, 'owner')) setGone(ctx, hook.id, true);
}
