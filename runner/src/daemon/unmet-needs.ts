import type { AgentPolicy } from '@company-agents/shared/contract/agents';
import { type Offer, policyMark } from '@company-agents/shared/contract/runners';
import type { Config } from '../config/schema.ts';

const MOST_AGENTS = 1000;

/**
 * The agents whose services or integrations this machine lacks. Their policy is sealed, so the control plane
 * cannot route by it: the machine learns it from a grant, hands that back, and says so in its offer.
 */
export class UnmetNeeds {
  readonly #byCompany = new Map<string, Map<string, { mark: string; policy: AgentPolicy }>>();

  /** Returns whether something is lacking. */
  note(
    config: Config,
    companyId: string,
    agent: { id: string; policy: AgentPolicy },
    sealedPolicy: string,
  ): boolean {
    if (!lacking(config, agent.policy)) return false;
    const agents = this.#byCompany.get(companyId) ?? new Map();
    // The newest goes last, so that it is always included in the offer.
    agents.delete(agent.id);
    this.#byCompany.set(
      companyId,
      agents.set(agent.id, { mark: policyMark(sealedPolicy), policy: agent.policy }),
    );
    return true;
  }

  /** Checked against the current config, so that adding what was lacking takes effect at once. */
  list(config: Config, companyId: string): Offer['lacks'] {
    return [...(this.#byCompany.get(companyId) ?? [])]
      .slice(-MOST_AGENTS)
      .flatMap(([agentId, { mark, policy }]) => {
        const need = lacking(config, policy);
        return need ? { agentId, policyMark: mark, ...need } : [];
      });
  }
}

function lacking(config: Config, { services, integrations }: AgentPolicy) {
  const service = services?.find((name) => !config.services[name]);
  if (service) return { kind: 'service' as const, name: service };
  const integration = integrations?.find((name) => !Object.hasOwn(config.integrations, name));
  return integration ? { kind: 'integration' as const, name: integration } : undefined;
}
