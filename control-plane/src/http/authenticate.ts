import { HEADERS } from '@company-agents/shared/api/headers';
import type { Route } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { bearerToken, hashToken, sameToken } from '@company-agents/shared/tokens';
import { checkAgentMayCall, checkRole } from '../company/policy/route-rights.ts';
import type { DirectoryContext, Identity } from '../directory/context.ts';
import { findDevice } from '../directory/devices.ts';
import { findPass } from '../directory/passes.ts';

/** Decides whether a request may reach a route at all. Every route but `/healthz` passes through here. */
export async function authenticate(
  { db, env, request }: Pick<DirectoryContext, 'db' | 'env' | 'request'>,
  route: Route,
  companyId: string | undefined,
): Promise<Identity> {
  // Only the company's object holds the secret, so the handler checks it.
  if (route.access === 'signature') return {};
  const token = bearerToken(request.headers.get('authorization'));
  if (!token) throw new ApiError('unauthorized', 'Send a token as "Authorization: Bearer <token>".');

  if (route.access === 'setup') {
    if (env.SETUP_TOKEN && sameToken(token, env.SETUP_TOKEN)) return {};
    throw new ApiError('unauthorized', 'That is not the setup token of this control plane.');
  }

  if (route.access === 'pass') {
    const pass = await findPass(db, hashToken(token));
    if (pass) return { pass };
    throw new ApiError('unauthorized', 'This control plane knows no such invite or recovery kit.');
  }

  const found = await findDevice(db, hashToken(token), companyId);
  if (!found)
    throw new ApiError(
      'unauthorized',
      'This control plane does not know that token. Its device may have been removed, or its company deleted.',
    );
  const { device, member, unannounced } = found;

  const run = request.headers.get(HEADERS.run) ?? undefined;
  const agentKey = request.headers.get(HEADERS.agentKey) ?? undefined;
  checkAgentMayCall(route, { run, agentKey });
  if (route.access === 'device') return { device };

  // A non-member learns nothing, not even whether the company exists.
  if (!member) throw new ApiError('not_found', `This machine belongs to no company ${companyId}.`);
  checkRole(route, member.role);
  const caller = {
    companyId: member.companyId,
    memberId: member.id,
    role: member.role,
    deviceId: device.id,
    run,
    agentKey,
  };
  return { device, caller, unannounced };
}
