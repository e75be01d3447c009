import type { ApprovalType } from '@company-agents/shared/contract/approvals';
import { ApiError } from '@company-agents/shared/errors';
import { withdrawApprovals } from '../changes/approvals.ts';
import { noteContributor } from '../changes/tasks.ts';
import { fileRequest } from '../flows/approval-requests.ts';
import { onTopUpDecided } from '../flows/ledger/top-ups.ts';
import { hireOnApproval } from '../flows/org/hiring.ts';
import { onWakeLimitDecided } from '../flows/tasks/wakes.ts';
import { onGateDecided } from '../flows/workflows/engine.ts';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import {
  equalsIfGiven,
  findById,
  getById,
  getByPrefix,
  iso,
  isoOrNull,
  listPage,
  notFound,
  updateRecord,
} from '../kernel/records.ts';
import { acceptsNewWords, briefedTaskIdOf } from '../policy/acceptance.ts';
import { refuseStepId } from '../policy/steps.ts';
import { getRun } from '../store/runs.ts';
import { type ApprovalRow, approvals } from '../store/tables/approvals.ts';
import { touchTask } from '../store/tasks.ts';
import type { Handlers } from './route-handlers.ts';

/** What a decision sets in motion, in its own transaction. Throwing leaves the request pending. */
const ON_DECIDED: Partial<Record<ApprovalType, (ctx: Context, approval: ApprovalRow) => void>> = {
  budget_top_up: onTopUpDecided,
  workflow_gate: onGateDecided,
  wake_limit: onWakeLimitDecided,
};

export const approvalHandlers = {
  'approvals.create'(ctx, { body }) {
    refuseStepId(body.id);
    if (findById(ctx.db, approvals, body.id)) return approvalView(visibleApproval(ctx, body.id));
    const request = fileRequest(ctx, body);
    noteWords(ctx, request);
    return approvalView(request);
  },

  'approvals.list'({ db }, { query }) {
    const filters = [
      equalsIfGiven(approvals.status, query.status),
      equalsIfGiven(approvals.taskId, query.taskId),
    ];
    return listPage(db, approvals, query, 'newest first', ...filters).map(approvalView);
  },

  'approvals.get': (ctx, { params }) => approvalView(visibleApproval(ctx, params.approvalId)),

  'approvals.withdraw'(ctx, { params }) {
    const { id, requestedByAgentId } = visibleApproval(ctx, params.approvalId);
    if (!requestedByAgentId)
      throw new ApiError('conflict', 'No agent made that request. Approve or reject it.');
    withdrawApprovals(ctx, { id });
    return approvalView(visibleApproval(ctx, id));
  },

  'approvals.decide'(ctx, { params, body: { status, decision, usd, tokens, hire } }) {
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
    const decided = updateRecord(ctx.db, approvals, request.id, {
      status,
      decision,
      topUp,
      decidedBy: authorOf(ctx.actor),
      decidedAt: ctx.now,
    });
    audit(ctx, `approval.${status}`, decided.id, { type: decided.type, taskId: decided.taskId });
    noteWords(ctx, decided);
    hireOnApproval(ctx, decided, hire);
    ON_DECIDED[decided.type]?.(ctx, decided);
    if (decided.taskId) touchTask(ctx, decided.taskId);
    return approvalView(decided);
  },
} satisfies Partial<Handlers>;

function noteWords(ctx: Context, request: ApprovalRow): void {
  const taskId = briefedTaskIdOf(request);
  if (taskId) noteContributor(ctx, taskId);
}

/** An agent sees only its own requests, and a run no answer that its machine does not accept. */
function visibleApproval({ db, actor }: Context, ref: string): ApprovalRow {
  const approval = getByPrefix(db, approvals, ref, 'approval');
  if (actor.type === 'agent' && approval.requestedByAgentId !== actor.id) throw notFound('approval', ref);
  const runId = actor.type === 'agent' && briefedTaskIdOf(approval) && actor.runId;
  return runId && !acceptsNewWords(db, getRun(db, runId)) ? { ...approval, decision: null } : approval;
}

export function approvalView({
  seq: _,
  key: __,
  runId: ___,
  createdAt,
  decidedAt,
  ...approval
}: ApprovalRow) {
  return { ...approval, createdAt: iso(createdAt), decidedAt: isoOrNull(decidedAt) };
}
