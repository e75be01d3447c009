import type { Approval } from '@company-agents/shared/contract/approvals';
import { proposedHire } from '../../equipment/approvals/hiring.ts';
import { applyPromotion } from '../../equipment/memory/notes.ts';
import { newAgentKey } from './agents.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { readAgent } from './read-agent.ts';
import { decideReview } from './review.ts';

/** A decision is sealed with its note, so that a runner need not trust what the control plane claims. */
export const approvalHandlers = {
  async 'approvals.create'(context, { body }) {
    const { call, principal } = context;
    const requester = principal.type === 'operator' ? body.requestedByAgentId : 'me';
    if (body.type === 'hire_agent') await readHire(context, body.payload, requester);
    return call('approvals.create', { body });
  },

  async 'approvals.approve'(context, { params, body: { decisionNote: note, ...amount } }) {
    const { call } = context;
    const request = await call('approvals.get', params);
    const { id: approvalId, type, status, payload, requestedByAgentId } = request;
    if (type === 'review' && status === 'pending') return decideReview(call, request, true, note);
    await applyPromotion(call, request);
    const body = { status: 'approved' as const, decision: { approved: true, note }, ...amount };
    if (type !== 'hire_agent' || status !== 'pending') return call('approvals.decide', { approvalId, body });

    const agent = await readHire(context, payload, requestedByAgentId);
    const { token, hashed: key } = newAgentKey('hired');
    const decided = await call('approvals.decide', { approvalId, body: { ...body, hire: { agent, key } } });
    return { ...decided, agentId: agent.id, apiKey: token };
  },

  async 'approvals.reject'({ call }, { params, body: { decisionNote: note } }) {
    const request = await call('approvals.get', params);
    const { id: approvalId, type, status, payload, taskId, requestedByAgentId } = request;
    if (type === 'review' && status === 'pending')
      return decideReview(call, request, false, note.trim() || 'No reason was given.');
    const isHire = type === 'hire_agent' && status === 'pending';
    const news = `The request to hire ${payload?.name} was rejected.`;
    const comment = (on: string) =>
      call('comments.create', { taskId: on, body: { body: `${news} ${note}`.trim(), reopen: false } });
    // The comment goes first, so that it is in the brief of the run that the decision starts.
    if (isHire && taskId) await comment(taskId);
    const decided = await call('approvals.decide', {
      approvalId,
      body: { status: 'rejected', decision: { approved: false, note } },
    });
    const asker =
      isHire && !taskId && requestedByAgentId && (await call('agents.get', { agentId: requestedByAgentId }));
    if (asker && asker.status !== 'terminated') {
      // A comment needs a task. This one is done as it is assigned, so that it starts no run.
      const { id } = await call('tasks.create', { body: { title: news, description: note } });
      await comment(id);
      await call('tasks.update', { taskId: id, body: { assigneeAgentId: asker.id, status: 'done' } });
    }
    return decided;
  },
} satisfies Partial<GatewayHandlers>;

/** What a hire inherits is stored already, so only what the request adds can be refused. */
async function readHire(
  context: GatewayContext,
  payload: Approval['payload'],
  requesterId: string | null | undefined,
) {
  const requester = requesterId ? await context.call('agents.get', { agentId: requesterId }) : undefined;
  return readAgent(context, await proposedHire(context.call, payload, requesterId), requester);
}
