import type { Author } from '@company-agents/shared/contract/common';
import type { Role } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';

/** A device's membership of this company, as verified by the directory. */
export interface Caller {
  companyId: string;
  memberId: string;
  deviceId: string;
  role: Role;
  /** `<run id>.<fencing token>`, when the device is forwarding an agent's call. */
  run?: string;
  /** Likewise, the hash of an agent's API key. */
  agentKey?: string;
}

/** Whose rights a command runs with. */
export type Actor =
  | { type: 'member'; id: string; role: Role; deviceId: string }
  /** `keyMakerId` is the member who made the key, when the agent calls with one. */
  | { type: 'agent'; id: string; runId: string | null; keyMakerId?: string }
  | { type: 'runner'; id: string }
  | { type: 'system'; id: null };

export const SYSTEM: Actor = { type: 'system', id: null };

export const authorOf = ({ type, id }: Actor): Author => ({ type, id });

/** The values of `makerColumns`. */
export function makerOf(actor: Actor): { memberId: string; deviceId: string } {
  if (actor.type !== 'member') throw new ApiError('permission_denied', 'Only a person can do this.');
  return { memberId: actor.id, deviceId: actor.deviceId };
}
