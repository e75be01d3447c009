import { type Agent, agentPolicy } from '@company-agents/shared/contract/agents';
import { newId } from '@company-agents/shared/contract/common';
import { needsTrust } from '@company-agents/shared/contract/trust';
import { hashToken, newToken } from '@company-agents/shared/tokens';
import { noLooserThan } from '../../adapters/policy.ts';
import { startHeartbeat } from '../../daemon/heartbeats.ts';
import { type Commanded, digestOf } from '../../vault/trusted-commands.ts';
import { checkHire } from './check-hire.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { readAgent } from './read-agent.ts';

type Runnable = Commanded & { adapterType: string };

export const agentHandlers = {
  async 'agents.create'(context, { params, body: given }) {
    const { principal, call } = context;
    const body = await readAgent(context, given);
    await checkHire(context, body);
    if (principal.type === 'operator') {
      trustOwnCommand(context, params.companyId, body);
      return call('agents.create', { body });
    }
    // The policy is sealed, so only the gateway can check that a hire keeps its manager's restrictions.
    const { id, policy, teamId, placement, adapterConfig } = await call('agents.get', { agentId: 'me' });
    const hire = {
      ...body,
      policy,
      placement,
      adapterConfig: noLooserThan(adapterConfig, body.adapterConfig),
      reportsTo: body.reportsTo ?? id,
      teamId: body.teamId ?? teamId,
    };
    await checkHire(context, hire);
    // If the id already exists, that agent is returned.
    return (await viewerFor(context))(await call('agents.create', { body: hire }));
  },

  async 'agents.update'(context, { params, body: given }) {
    const current = await context.call('agents.get', params);
    const body = await readAgent(context, given, current);
    const changed = {
      ...current,
      adapterType: body.adapterType ?? current.adapterType,
      adapterConfig: body.adapterConfig ?? current.adapterConfig,
    };
    await checkHire(context, body, current.id);
    // Sending a command back unchanged does not count as writing it, so it is not approved.
    if (digestOf(changed.adapterConfig) !== digestOf(current.adapterConfig))
      trustOwnCommand(context, params.companyId, changed);
    return context.call('agents.update', { agentId: current.id, body });
  },

  'agents.get': async (context, { params }) =>
    (await viewerFor(context))(await context.call('agents.get', params)),
  'agents.list': async (context, { query }) =>
    (await context.call('agents.list', { query })).map(await viewerFor(context)),

  'heartbeats.invoke': ({ call }, { params }) => startHeartbeat(call, params.agentId, 'manual'),

  async 'agentKeys.create'({ call }, { params, body }) {
    const { token, hashed } = newAgentKey(body.name);
    const { id: agentId } = await call('agents.get', params);
    return { ...(await call('agentKeys.register', { agentId, body: hashed })), token };
  },
} satisfies Partial<GatewayHandlers>;

export function newAgentKey(name: string) {
  const token = newToken('pk_agent');
  return { token, hashed: { id: newId(), name, tokenHash: hashToken(token) } };
}

/** A command that the operator writes here is approved here. The offer says so before any task exists. */
function trustOwnCommand({ machine }: GatewayContext, companyId: string, agent: Runnable): void {
  if (!needsTrust(agent.adapterType) || !Object.keys(agent.adapterConfig).length) return;
  machine.trust.grant(companyId, agent);
  machine.updateOffers();
}

/** Colleagues see what an agent is for, but not its settings, which may hold credentials. */
async function viewerFor({ principal, call }: GatewayContext): Promise<(agent: Agent) => Agent> {
  if (principal.type === 'operator') return (agent) => agent;
  const self =
    principal.type === 'run' ? principal.run.grant.agent : await call('agents.get', { agentId: 'me' });
  const hidden = { adapterConfig: {}, instructions: '', metadata: {}, policy: agentPolicy.parse({}) };
  return (agent) => (agent.id === self.id ? agent : { ...agent, ...hidden });
}
