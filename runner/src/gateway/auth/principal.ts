import { HEADERS } from '@company-agents/shared/api/headers';
import type { Route } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { bearerToken, hashToken, sameToken } from '@company-agents/shared/tokens';
import type { RunPool } from '../../daemon/pool.ts';
import type { ActingAs } from '../../link/plane.ts';
import type { Run } from '../../run/run.ts';
import type { Session, Sessions } from './sessions.ts';

/** Who is calling. Being on this machine proves nothing, since agents run here too. */
export type Principal =
  | { type: 'operator'; session?: Session; actingAs?: undefined }
  | { type: 'key'; actingAs: ActingAs }
  | { type: 'run'; run: Run; actingAs: ActingAs };

export function identify(
  pool: RunPool,
  sessions: Sessions,
  operatorToken: string,
  request: Request,
  phoneUrl: string | null,
): Principal {
  const token = bearerToken(request.headers.get('authorization'));
  if (!token) throw new ApiError('unauthorized', 'Send a token as "Authorization: Bearer <token>".');
  const session = sessions.use(token, phoneUrl);
  if (session) return { type: 'operator', session };
  if (phoneUrl)
    throw new ApiError('unauthorized', 'This address takes only a browser signed in by `open --phone`.');
  if (sameToken(token, operatorToken)) return { type: 'operator' };
  // Only the control plane can validate a key, so it is asked on every call.
  if (token.startsWith('pk_agent_'))
    return { type: 'key', actingAs: { [HEADERS.agentKey]: hashToken(token) } };
  const run = pool.findByToken(token);
  if (run) return { type: 'run', run, actingAs: run.actingAs };
  throw new ApiError('unauthorized', 'That token is not valid here. A lease token ends with its run.');
}

export const sessionOf = (principal: Principal): Session | undefined =>
  principal.type === 'operator' ? principal.session : undefined;

/** The control plane checks an agent's rights again. This check keeps agents off the machine's own routes. */
export function authorise(principal: Principal, route: Route, companyId: string | undefined): void {
  if (principal.type === 'operator') return;
  if (!route.agents) throw new ApiError('permission_denied', 'Agents cannot use this route.');
  if (principal.type === 'run' && companyId !== principal.run.link.companyId) {
    throw new ApiError('permission_denied', 'An agent can reach only its own company.');
  }
}
