import type { ApprovalType } from '@company-agents/shared/contract/approvals';
import type { InboxItem } from '@company-agents/shared/contract/inbox';
import { and, asc, eq, gt, sql } from 'drizzle-orm';
import type { Context } from '../kernel/context.ts';
import { iso, isoOrNull } from '../kernel/records.ts';
import { prepared } from '../kernel/statements.ts';
import { describeExhausted, leftIn } from '../store/caps.ts';
import { approvals } from '../store/tables/approvals.ts';
import { type CapRow, caps } from '../store/tables/ledger.ts';
import { tasks } from '../store/tables/tasks.ts';
import { forgeTrouble } from './forge.ts';
import type { Item } from './inbox-work.ts';
import { BLANK, failedTasks, failedWorkflowRuns, flaggedCosts, stoppedWork } from './inbox-work.ts';
import type { Handlers } from './route-handlers.ts';

const HOUR_MS = 3_600_000;
const KINDS: Partial<Record<ApprovalType, InboxItem['kind']>> = {
  question: 'question',
  budget_top_up: 'budget',
};

export const inboxHandlers = {
  'inbox.list'(ctx, { query: { limit, failedWithinHours } }) {
    const lately = ctx.now - failedWithinHours * HOUR_MS;

    return [
      ...decisions(ctx, limit),
      ...mentions(ctx, lately, limit),
      ...spentCaps(ctx),
      ...stoppedWork(ctx, limit),
      ...forgeTrouble(ctx),
      ...failedTasks(ctx, lately, limit),
      ...failedWorkflowRuns(ctx, lately, limit),
      ...flaggedCosts(ctx, lately, limit),
    ].slice(0, limit);
  },
} satisfies Partial<Handlers>;

const pendingRequests = prepared((db) =>
  db
    .select({ approval: approvals, taskTitle: tasks.title })
    .from(approvals)
    .leftJoin(tasks, eq(tasks.id, approvals.taskId))
    .where(eq(approvals.status, 'pending'))
    .orderBy(asc(approvals.seq))
    .limit(sql.placeholder('limit')),
);

function decisions({ db }: Context, limit: number): Item[] {
  return pendingRequests(db)
    .all({ limit })
    .map(
      ({ approval: { id, type, summary, createdAt, requestedByAgentId, taskId, payload }, taskTitle }) => ({
        ...BLANK,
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
      command: commandToRaise(cap),
    }));
}

function commandToRaise(cap: CapRow): string {
  const { micros, tokens } = leftIn(cap);
  return [
    `budget set ${cap.scope}`,
    cap.scope !== 'company' && cap.scopeId.slice(0, 8),
    `--window ${cap.window}`,
    micros <= 0 && '--usd AMOUNT',
    tokens <= 0 && '--tokens AMOUNT',
  ]
    .filter(Boolean)
    .join(' ');
}
