import type { Author } from '@company-agents/shared/contract/common';
import type { Role } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { agentIdForKey } from '../api/agent-keys.ts';
import { findRun } from '../store/runs.ts';
import type { Database } from './context.ts';

/** A device's seat in this company, as the directory vouched for it. */
export interface Caller {
  companyId: string;
  memberId: string;
  deviceId: string;
  role: Role;
  /** `<run id>.<fencing token>`, when the device is passing on an agent's call. */
  run?: string;
  /** Likewise, the hash of an agent's API key. */
  agentKey?: string;
}

/** Whose rights a command runs with. */
export type Actor =
  | { type: 'member'; id: string; role: Role; deviceId: string }
  | { type: 'agent'; id: string; runId: string | null }
  | { type: 'runner'; id: string }
  | { type: 'system'; id: null };

export const SYSTEM: Actor = { type: 'system', id: null };

export const authorOf = ({ type, id }: Actor): Author => ({ type, id });

export function actorFor(db: Database, caller: Caller): Actor {
  if (caller.agentKey) return { type: 'agent', id: agentIdForKey(db, caller.agentKey), runId: null };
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

/** The values of `makerColumns`. */
export function makerOf(actor: Actor): { memberId: string; deviceId: string } {
  if (actor.type !== 'member') throw new ApiError('permission_denied', 'Only a person can do this.');
  return { memberId: actor.id, deviceId: actor.deviceId };
}
