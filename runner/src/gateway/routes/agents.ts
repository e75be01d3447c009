import { checkHire } from '../../adapters/hiring.ts';
import type { GatewayHandlers } from '../context.ts';

export const agentHandlers = {
  async 'agents.create'(context, { body }) {
    await checkHire(context, body);
    return context.call('agents.create', { body });
  },

  async 'agents.update'(context, { params: { agentId }, body }) {
    await checkHire(context, body, agentId);
    return context.call('agents.update', { agentId, body });
  },
} satisfies Partial<GatewayHandlers>;
