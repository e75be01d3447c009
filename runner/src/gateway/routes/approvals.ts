import { proposedHire } from '../../equipment/approvals/hiring.ts';
import { applyPromotion } from '../../equipment/memory/notes.ts';
import { newAgentKey } from './agents.ts';
import type { GatewayHandlers } from './context.ts';

/** A decision is sealed with its note, so that a runner need not trust what the control plane claims. */
export const approvalHandlers = {
  async 'approvals.create'({ call, principal }, { body }) {
    const requester = principal.type === 'operator' ? body.requestedByAgentId : 'me';
    if (body.type === 'hire_agent') await proposedHire(call, body.payload, requester);
    return call('approvals.create', { body });
  },

  async 'approvals.approve'({ call }, { params, body: { decisionNote: note, ...amount } }) {
    const request = await call('approvals.get', params);
    const { id: approvalId, type, status, payload, requestedByAgentId } = request;
    await applyPromotion(call, request);
    const body = { status: 'approved' as const, decision: { approved: true, note }, ...amount };
    if (type !== 'hire_agent' || status !== 'pending') return call('approvals.decide', { approvalId, body });

    const agent = await proposedHire(call, payload, requestedByAgentId);
    const { token, hashed: key } = newAgentKey('hired');
    const decided = await call('approvals.decide', { approvalId, body: { ...body, hire: { agent, key } } });
    return { ...decided, agentId: agent.id, apiKey: token };
  },

  async 'approvals.reject'({ call }, { params, body: { decisionNote: note } }) {
    const { id: approvalId, type, status, payload, taskId } = await call('approvals.get', params);
    // The comment goes first, so that it is in the brief of the run that the decision starts.
    if (type === 'hire_agent' && status === 'pending' && taskId) {
      const body = `The request to hire ${payload?.name} was rejected. ${note}`.trim();
      await call('comments.create', { taskId, body: { body, reopen: false } });
    }
    return call('approvals.decide', {
      approvalId,
      body: { status: 'rejected', decision: { approved: false, note } },
    });
  },
} satisfies Partial<GatewayHandlers>;
