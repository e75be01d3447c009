import { bearerToken } from '@company-agents/shared/tokens';
import type { GatewayHandlers } from './context.ts';

export const sessionHandlers = {
  'sessions.link': ({ machine, sessions }) => sessions.link(machine.gatewayUrl),

  'sessions.end'({ sessions, request }) {
    sessions.end(bearerToken(request.headers.get('authorization')) ?? '');
    return { ok: true };
  },
} satisfies Partial<GatewayHandlers>;
