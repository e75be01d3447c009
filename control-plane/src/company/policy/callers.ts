import { ApiError } from '@company-agents/shared/errors';
import { and, eq, isNull, ne } from 'drizzle-orm';
import type { Actor, Caller } from '../kernel/actors.ts';
import type { Database } from '../kernel/context.ts';
import { findRun } from '../store/runs.ts';
import { agentKeys, agents } from '../store/tables/org.ts';

export function actorFor(db: Database, caller: Caller): Actor {
  if (caller.agentKey) return { type: 'agent', ...agentForKey(db, caller.agentKey), runId: null };
  if (!caller.run)
    return { type: 'member', id: caller.memberId, role: caller.role, deviceId: caller.deviceId };
  const [runId = '', fencingToken] = caller.run.split('.');
  const run = findRun(db, runId);
  const holdsLease =
    run?.status === 'running' &&
    !run.stopping &&
    run.runnerId === caller.deviceId &&
    run.fencingToken === Number(fencingToken);
  if (!holdsLease) throw new ApiError('stale_lease', `Run ${runId} no longer holds the lease on its task.`);
  return { type: 'agent', id: run.agentId, runId };
}

/** The agent whose key has this hash. */
function agentForKey(db: Database, tokenHash: string): { id: string; keyMakerId: string } {
  const found = db
    .select({ id: agents.id, keyMakerId: agentKeys.memberId })
    .from(agentKeys)
    .innerJoin(agents, eq(agents.id, agentKeys.agentId))
    .where(
      and(eq(agentKeys.tokenHash, tokenHash), isNull(agentKeys.revokedAt), ne(agents.status, 'terminated')),
    )
    .get();
  if (!found) throw new ApiError('unauthorized', 'That agent key is revoked, or is not one of this company.');
  return found;
}
