import type { Agent } from '@company-agents/shared/contract/agents';
import { checkPolicy } from '../../adapters/policy.ts';
import { resolveActions } from '../../equipment/held-actions/catalog.ts';
import type { GatewayContext } from './context.ts';

type Fields = Partial<Pick<Agent, 'adapterType' | 'policy'>>;

/**
 * Refuses a hire, or a change to agent `agentId`, whose policy its adapter cannot enforce. The policy is
 * sealed, so the control plane cannot check this.
 */
export async function checkHire({ machine, call }: GatewayContext, fields: Fields, agentId?: string) {
  if (fields.policy ? !fields.policy.approvals.length : !fields.adapterType) return;
  const { adapterType, policy } = { ...(agentId && (await call('agents.get', { agentId }))), ...fields };
  if (!adapterType || !policy) return;
  await resolveActions(call, policy.approvals);
  const local = machine.adapters.get(adapterType);
  await local?.load?.();
  const offered = (await call('runners.list', {})).flatMap(({ abilities }) =>
    Object.hasOwn(abilities, adapterType) ? (abilities[adapterType] ?? []) : [],
  );
  // Any machine that offers the adapter may be given the work, so each must support the policy.
  for (const abilities of [...(local ? [local.abilities] : []), ...offered])
    checkPolicy(adapterType, abilities, policy);
}
