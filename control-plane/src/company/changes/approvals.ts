import { newId } from '@company-agents/shared/contract/common';
import { and, eq, type SQL, sql } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { insertRecord } from '../kernel/records.ts';
import { preparedRows } from '../kernel/statements.ts';
import { type ApprovalRow, approvals } from '../store/tables/approvals.ts';
import { touchTask } from '../store/tasks.ts';

type Request = Pick<ApprovalRow, 'type' | 'summary'> &
  Partial<Pick<ApprovalRow, 'id' | 'key' | 'topUp' | 'taskId' | 'runId' | 'requestedByAgentId' | 'payload'>>;

const IS_PENDING = sql`${approvals.status} = 'pending'`;

export function findPending({ db }: Context, key: string): ApprovalRow | undefined {
  return db
    .select()
    .from(approvals)
    .where(and(IS_PENDING, eq(approvals.key, key)))
    .get();
}

/** Asks people for a decision, unless the same matter is already before them. */
export function requestApproval(ctx: Context, { id = newId(), ...request }: Request): ApprovalRow {
  const pending = request.key && findPending(ctx, request.key);
  if (pending) return pending;
  if (request.taskId) touchTask(ctx, request.taskId);
  audit(ctx, 'approval.requested', id, { type: request.type, taskId: request.taskId ?? null });
  return insertRecord(ctx, approvals, { id, ...request });
}

/** Cancels pending requests that events have overtaken. */
export function withdrawApprovals(
  ctx: Context,
  about: Partial<Record<'id' | 'key' | 'taskId' | 'runId', string>>,
): void {
  const matching = Object.entries(about).map(([column, value]) =>
    eq(approvals[column as keyof typeof about], value),
  );
  withdraw(ctx, and(...matching));
}

const pendingOnTask = preparedRows(approvals, (db) =>
  db
    .select()
    .from(approvals)
    .where(and(IS_PENDING, eq(approvals.taskId, sql.placeholder('taskId')))),
);

/** Withdraws what a finished task, or one ended run of it, was asking. A hire or a warning still stands. */
export function withdrawApprovalsOfTask(ctx: Context, taskId: string, runId?: string): void {
  for (const { id, type, runId: heldBy } of pendingOnTask(ctx.db, { taskId })) {
    if (runId ? heldBy === runId : type !== 'hire_agent' && type !== 'wake_limit')
      withdrawApprovals(ctx, { id });
  }
}

function withdraw(ctx: Context, matching: SQL | undefined): void {
  const withdrawn = ctx.db
    .update(approvals)
    .set({ status: 'cancelled', decidedAt: ctx.now })
    .where(and(IS_PENDING, matching))
    .returning({ id: approvals.id, taskId: approvals.taskId });
  for (const { id, taskId } of withdrawn.all()) {
    audit(ctx, 'approval.cancelled', id, { taskId });
    if (taskId) touchTask(ctx, taskId);
  }
}

export const taskTopUpKey = (taskId: string) => `task:${taskId}`;
