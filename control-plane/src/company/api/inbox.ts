import type { ApprovalType } from '@company-agents/shared/contract/approvals';
import type { InboxItem, inboxItem } from '@company-agents/shared/contract/inbox';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { and, asc, desc, eq, gt, isNull, type SQL, sql } from 'drizzle-orm';
import type { Context } from '../kernel/context.ts';
import { iso, isoOrNull } from '../kernel/records.ts';
import { describeExhausted } from '../store/caps.ts';
import { approvals } from '../store/tables/approvals.ts';
import { caps } from '../store/tables/ledger.ts';
import { agents } from '../store/tables/org.ts';
import { tasks } from '../store/tables/tasks.ts';
import type { Handlers } from './route-handlers.ts';

type Item = Wire<typeof inboxItem>;

const HOUR_MS = 3_600_000;
const BLANK = {
  since: null,
  agentId: null,
  taskId: null,
  taskTitle: null,
  approvalId: null,
  approvalType: null,
  payload: null,
};
const KINDS: Partial<Record<ApprovalType, InboxItem['kind']>> = {
  question: 'question',
  budget_top_up: 'budget',
};

/** A task that waits on a request or on a spent cap is already in the inbox as that. */
const BLOCKED_ALONE = and(
  eq(tasks.status, 'blocked'),
  isNull(tasks.blockedByScopeId),
  sql`not exists (select 1 from approvals where approvals.task_id = tasks.id and approvals.status = 'pending')`,
);

export const inboxHandlers = {
  'inbox.list'(ctx, { query: { limit, failedWithinHours } }) {
    const lately = ctx.now - failedWithinHours * HOUR_MS;
    const failedLately = and(eq(tasks.status, 'failed'), gt(tasks.finishedAt, lately));
    return [
      ...decisions(ctx, limit),
      ...mentions(ctx, lately, limit),
      ...spentCaps(ctx),
      ...agentsInError(ctx),
      ...stuckTasks(ctx, 'task_blocked', BLOCKED_ALONE, limit),
      ...stuckTasks(ctx, 'task_failed', failedLately, limit),
    ].slice(0, limit);
  },
} satisfies Partial<Handlers>;

function decisions({ db }: Context, limit: number): Item[] {
  return db
    .select({ approval: approvals, taskTitle: tasks.title })
    .from(approvals)
    .leftJoin(tasks, eq(tasks.id, approvals.taskId))
    .where(eq(approvals.status, 'pending'))
    .orderBy(asc(approvals.seq))
    .limit(limit)
    .all()
    .map(
      ({ approval: { id, type, summary, createdAt, requestedByAgentId, taskId, payload }, taskTitle }) => ({
        kind: KINDS[type] ?? 'approval',
        id,
        summary,
        since: iso(createdAt),
        agentId: requestedByAgentId,
        taskId,
        taskTitle,
        approvalId: id,
        approvalType: type,
        payload,
      }),
    );
}

function mentions({ db }: Context, since: number, limit: number): Item[] {
  const { id, seq, title, calledBoardAt, assigneeAgentId } = tasks;
  return db
    .select({ id, seq, title, calledBoardAt, assigneeAgentId })
    .from(tasks)
    .where(gt(calledBoardAt, since))
    .orderBy(asc(calledBoardAt))
    .limit(limit)
    .all()
    .map((task) => ({
      ...BLANK,
      kind: 'mention',
      id: task.id,
      summary: `An agent mentioned the board on task ${task.seq}.`,
      since: isoOrNull(task.calledBoardAt),
      agentId: task.assigneeAgentId,
      taskId: task.id,
      taskTitle: task.title,
    }));
}

/** Caps that stay spent after their top-up was refused. */
function spentCaps(ctx: Context): Item[] {
  const spent = ctx.db.select().from(caps).where(sql`incident = 1`).all();
  if (!spent.length) return [];
  const pending = and(eq(approvals.status, 'pending'), eq(approvals.type, 'budget_top_up'));
  const asked = ctx.db.select({ topUp: approvals.topUp }).from(approvals).where(pending).all();
  return spent
    .filter(
      (cap) =>
        !asked.some(({ topUp }) => topUp?.cap?.scopeId === cap.scopeId && topUp.cap.window === cap.window),
    )
    .map((cap) => ({
      ...BLANK,
      kind: 'budget',
      id: cap.scopeId,
      summary: describeExhausted(ctx, cap),
      agentId: cap.scope === 'agent' ? cap.scopeId : null,
    }));
}

function agentsInError({ db }: Context): Item[] {
  const { id, slug, statusReason, updatedAt } = agents;
  return db
    .select({ id, slug, statusReason, updatedAt })
    .from(agents)
    .where(eq(agents.status, 'error'))
    .all()
    .map((agent) => ({
      ...BLANK,
      kind: 'agent_error',
      id: agent.id,
      summary: `${agent.slug}: ${agent.statusReason?.message ?? 'It is in error.'}`,
      since: iso(agent.updatedAt),
      agentId: agent.id,
    }));
}

function stuckTasks(
  { db }: Context,
  kind: 'task_blocked' | 'task_failed',
  which: SQL | undefined,
  limit: number,
): Item[] {
  const { id, title, statusReason, updatedAt, assigneeAgentId } = tasks;
  return db
    .select({ id, title, statusReason, updatedAt, assigneeAgentId })
    .from(tasks)
    .where(which)
    .orderBy(desc(tasks.seq))
    .limit(limit)
    .all()
    .map((task) => ({
      ...BLANK,
      kind,
      id: task.id,
      summary: task.statusReason?.message ?? (kind === 'task_failed' ? 'It failed.' : 'It is blocked.'),
      since: iso(task.updatedAt),
      agentId: task.assigneeAgentId,
      taskId: task.id,
      taskTitle: task.title,
    }));
}
