import type { ApprovalType } from '@company-agents/shared/contract/approvals';
import { ApiError } from '@company-agents/shared/errors';
import { eq } from 'drizzle-orm';
import { authorOf } from '../actors.ts';
import { audit } from '../audit/log.ts';
import type { Context, Handlers } from '../context.ts';
import { onTopUpDecided } from '../ledger/top-ups.ts';
import { equalsIfGiven, getById, getByPrefix, iso, isoOrNull, listPage } from '../records.ts';
import { type ApprovalRow, approvals } from './tables.ts';

/** What a decision sets in motion, in its own transaction. Throwing leaves the request pending. */
const ON_DECIDED: Record<ApprovalType, (ctx: Context, approval: ApprovalRow) => void> = {
  budget_top_up: onTopUpDecided,
};

export const approvalHandlers = {
  'approvals.list'({ db }, { query }) {
    const filters = [
      equalsIfGiven(approvals.status, query.status),
      equalsIfGiven(approvals.taskId, query.taskId),
    ];
    return listPage(db, approvals, query, 'newest first', ...filters).map(approvalView);
  },

  'approvals.get': ({ db }, { params }) =>
    approvalView(getByPrefix(db, approvals, params.approvalId, 'approval')),

  'approvals.decide'(ctx, { params, body: { status, decision, usd, tokens } }) {
    const request = getById(ctx.db, approvals, params.approvalId, 'approval');
    if (request.status === status) return approvalView(request);
    if (request.status !== 'pending')
      throw new ApiError('conflict', `That request was already ${request.status}.`);
    if (!request.topUp && (usd ?? tokens) !== undefined) {
      throw new ApiError('invalid_request', 'Only a top-up takes an amount.');
    }
    const topUp = request.topUp && {
      ...request.topUp,
      usd: usd ?? request.topUp.usd,
      tokens: tokens ?? request.topUp.tokens,
    };
    const decided = ctx.db
      .update(approvals)
      .set({ status, decision, topUp, decidedBy: authorOf(ctx.actor), decidedAt: ctx.now })
      .where(eq(approvals.id, request.id))
      .returning()
      .get();
    audit(ctx, `approval.${status}`, decided.id, { type: decided.type, taskId: decided.taskId });
    ON_DECIDED[decided.type](ctx, decided);
    return approvalView(decided);
  },
} satisfies Partial<Handlers>;

export function approvalView({ seq: _, key: __, createdAt, decidedAt, ...approval }: ApprovalRow) {
  return { ...approval, createdAt: iso(createdAt), decidedAt: isoOrNull(decidedAt) };
}
