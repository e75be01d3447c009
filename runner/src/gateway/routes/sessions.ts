import { ApiError } from '@company-agents/shared/errors';
import { type Principal, sessionOf } from '../auth/principal.ts';
import type { GatewayHandlers } from './context.ts';

export const sessionHandlers = {
  'sessions.link'({ machine, sessions, principal }) {
    refusePhone(principal);
    return sessions.link(machine.gatewayUrl);
  },

  'sessions.phoneLink'({ machine, sessions, principal }) {
    refusePhone(principal);
    const { phoneUrl } = machine.config.current;
    if (phoneUrl) return sessions.link(machine.gatewayUrl, phoneUrl);
    throw new ApiError(
      'conflict',
      `Phone access is off. It needs an HTTPS address of your own that leads to ${machine.gatewayUrl}. With Tailscale, \`tailscale serve --bg ${new URL(machine.gatewayUrl).port}\` prints one. Then run: company-agents open --phone https://ADDRESS`,
    );
  },

  'sessions.list': ({ sessions, principal }) =>
    sessions.list().map(({ id, browser, phoneUrl, createdAt, lastUsedAt }) => ({
      id,
      browser,
      phoneUrl,
      createdAt: new Date(createdAt).toISOString(),
      lastUsedAt: new Date(lastUsedAt).toISOString(),
      current: id === sessionOf(principal)?.id,
    })),

  'sessions.revoke'({ sessions }, { params: { sessionId } }) {
    const [found, other] = sessions.list().filter(({ id }) => id.startsWith(sessionId.toLowerCase()));
    if (!found) throw new ApiError('not_found', `There is no session "${sessionId}" on this machine.`);
    if (other)
      throw new ApiError('invalid_request', `Several sessions start with ${sessionId}. Give more of the id.`);
    sessions.end(({ id }) => id === found.id);
    return { ok: true };
  },

  'sessions.revokeAll'({ sessions }) {
    const revoked = sessions.list().length;
    sessions.endAll();
    return { revoked };
  },

  'sessions.end'({ sessions, principal }) {
    sessions.end(({ id }) => id === sessionOf(principal)?.id);
    return { ok: true };
  },
} satisfies Partial<GatewayHandlers>;

/** Or whoever found a lost phone could let in a browser that outlasts the phone's own session. */
function refusePhone(principal: Principal): void {
  if (sessionOf(principal)?.phoneUrl)
    throw new ApiError('permission_denied', 'Sign-in links are made only on the machine itself.');
}
