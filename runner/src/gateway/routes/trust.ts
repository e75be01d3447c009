import type { Agent } from '@company-agents/shared/contract/agents';
import { needsTrust } from '@company-agents/shared/contract/trust';
import { ApiError } from '@company-agents/shared/errors';
import type { Machine } from '../../daemon/machine.ts';
import { digestOf } from '../../vault/trusted-commands.ts';
import type { GatewayHandlers } from './context.ts';

export const trustHandlers = {
  'trust.get': async ({ machine, call }, { params }) =>
    trustView(machine, params.companyId, await call('agents.get', params)),

  async 'trust.grant'({ machine, call }, { params, body }) {
    const agent = await call('agents.get', params);
    if (body.digest !== digestOf(agent.adapterConfig)) {
      throw new ApiError(
        'conflict',
        `The command of ${agent.slug} has changed since you read it. Read it again.`,
      );
    }
    machine.trust.grant(params.companyId, agent);
    machine.updateOffers();
    return trustView(machine, params.companyId, agent);
  },

  async 'trust.revoke'({ machine, call }, { params }) {
    const agent = await call('agents.get', params);
    machine.trust.revoke(params.companyId, agent.id);
    machine.updateOffers();
    return trustView(machine, params.companyId, agent);
  },
} satisfies Partial<GatewayHandlers>;

function trustView({ trust }: Machine, companyId: string, agent: Agent) {
  const { id: agentId, adapterType, adapterConfig } = agent;
  const standing = { needed: needsTrust(adapterType), trusted: trust.trusts(companyId, agent) };
  return { agentId, adapterType, adapterConfig, digest: digestOf(adapterConfig), ...standing };
}
