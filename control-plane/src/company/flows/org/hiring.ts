import type { approvedHire } from '@company-agents/shared/contract/approvals';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { addKey } from '../../changes/agent-keys.ts';
import type { Context } from '../../kernel/context.ts';
import type { ApprovalRow } from '../../store/tables/approvals.ts';
import { hireAgent } from './agents.ts';

/**
 * A hiring request is sealed, so the machine that approves it sends the agent to create. The agent,
 * its first key and the decision are then one transaction.
 */
export function hireOnApproval(
  ctx: Context,
  { type, status }: ApprovalRow,
  hire: Wire<typeof approvedHire> | undefined,
) {
  if ((type === 'hire_agent' && status === 'approved') !== Boolean(hire)) {
    throw new ApiError(
      'invalid_request',
      'hire goes with the approval of a hire_agent request, and with nothing else.',
    );
  }
  if (hire) addKey(ctx, hireAgent(ctx, hire.agent).id, hire.key);
}
