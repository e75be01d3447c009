import { bearerToken } from '@company-agents/shared/tokens';
import type { GatewayHandlers } from '../context.ts';

export const sessionHandlers = {
  'sessions.link': ({ machine }) => machine.sessions.link(machine.gatewayUrl),

  'sessions.end'({ machine, request }) {
    machine.sessions.end(bearerToken(request.headers.get('authorization')) ?? '');
    return { ok: true };
  },
} satisfies Partial<GatewayHandlers>;
