import type { Call } from '@company-agents/shared/api/routes';
import { newAgent } from '@company-agents/shared/contract/agents';
import type { Approval } from '@company-agents/shared/contract/approvals';
import { needsTrust } from '@company-agents/shared/contract/trust';
import { parseTyped } from '@company-agents/shared/parse';

/**
 * The agent that a hiring request describes. What it leaves out comes from the agent that asked: manager,
 * team, runtime and policy. The result is checked when the request is made, and again when it is approved.
 */
export async function proposedHire(
  call: Call,
  payload: Approval['payload'],
  requesterId: string | null | undefined,
) {
  const requester = requesterId ? await call('agents.get', { agentId: requesterId }) : undefined;
  const inherited = requester && {
    reportsTo: requester.id,
    teamId: requester.teamId,
    policy: requester.policy,
    ...(!payload?.adapterType && {
      adapterType: requester.adapterType,
      model: requester.model,
      // The command cannot run until the machine's owner approves it. The copy shows them what to approve.
      ...(needsTrust(requester.adapterType) && { adapterConfig: requester.adapterConfig }),
    }),
  };
  // The reason is for the person who decides, and the company is the requester's.
  const { reason: _, companyId: __, ...fields } = payload ?? {};
  const managerRef = payload?.reportsTo;
  const manager = typeof managerRef === 'string' && (await call('agents.get', { agentId: managerRef }));
  return parseTyped(
    newAgent,
    { ...inherited, ...fields, ...(manager && { reportsTo: manager.id }) },
    'hire_agent payload',
  );
}
