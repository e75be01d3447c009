import { ROLES, type Role, type Route, roleAllows } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import type { Caller } from '../kernel/actors.ts';

export function checkAgentMayCall(route: Route, { run, agentKey }: Pick<Caller, 'run' | 'agentKey'>): void {
  if ((run || agentKey) && !route.agents)
    throw new ApiError('permission_denied', 'Agents cannot use this route.');
}

export function checkRole({ access }: Route, role: Role): void {
  if (ROLES.some((needed) => needed === access && roleAllows(role, needed))) return;
  throw new ApiError('permission_denied', `This needs the ${access} role, and yours is ${role}.`);
}
