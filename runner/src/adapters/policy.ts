import type { Abilities } from '@company-agents/shared/contract/adapters';
import type { AgentPolicy } from '@company-agents/shared/contract/agents';
import { UserError } from '../base/errors.ts';

/** Rejects a policy that the adapter cannot enforce. */
export function checkPolicy(adapterType: string, { holds }: Abilities, { approvals }: AgentPolicy): void {
  if (holds || !approvals.length) return;
  throw new UserError(
    `The adapter "${adapterType}" cannot hold a tool call for approval, so it cannot keep the policy that asks for it (${approvals.join(', ')}). Remove the approvals, or choose an adapter that holds: company-agents adapter list`,
  );
}

/** Adapter settings for an agent's hire: its manager's sandbox, and subagents only where the manager has them. */
export function noLooserThan(
  manager: Record<string, unknown>,
  { subagents, ...asked }: Record<string, unknown>,
) {
  return {
    ...asked,
    ...(subagents === true && manager.subagents === true && { subagents }),
    ...((subagents === false || manager.subagents === false) && { subagents: false }),
    ...(manager.sandbox === true && { sandbox: true }),
  };
}
