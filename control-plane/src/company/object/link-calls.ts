import type { RawInput } from '@company-agents/shared/api/request';
import { type RouteName, type RouteServedBy, routes } from '@company-agents/shared/api/routes';
import type { Route } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { wireSchema } from '@company-agents/shared/sealing/mark';
import type { LinkCall } from '@company-agents/shared/wire/frames';
import type { Caller } from '../kernel/actors.ts';
import { checkAgentMayCall, checkRole } from '../policy/route-rights.ts';

/** Checks a call that came over a runner's socket, as the Worker checks one that comes over HTTP. */
export function admitLinkCall(peer: Caller, { route: name, body, run, agentKey }: LinkCall) {
  const route: Route | undefined = Object.hasOwn(routes, name) ? routes[name as RouteName] : undefined;
  if (!route?.overLink || !route.body)
    throw new ApiError('unavailable', `${name} is not served over the link.`);
  const caller = { ...peer, run, agentKey };
  checkAgentMayCall(route, caller);
  checkRole(route, caller.role);
  const input: RawInput = {
    params: { companyId: peer.companyId },
    query: undefined,
    body: parse(wireSchema(route.body), body, 'request'),
  };
  return { name: name as RouteServedBy<'company'>, caller, input };
}
