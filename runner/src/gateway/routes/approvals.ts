import type { GatewayHandlers } from '../context.ts';

/** A decision is sealed along with its note, so that a runner need not take the control plane's word for it. */
export const approvalHandlers = {
  'approvals.approve': ({ call }, { params: { approvalId }, body: { decisionNote: note, ...amount } }) =>
    call('approvals.decide', {
      approvalId,
      body: { status: 'approved', decision: { approved: true, note }, ...amount },
    }),

  'approvals.reject': ({ call }, { params: { approvalId }, body: { decisionNote: note } }) =>
    call('approvals.decide', {
      approvalId,
      body: { status: 'rejected', decision: { approved: false, note } },
    }),
} satisfies Partial<GatewayHandlers>;
