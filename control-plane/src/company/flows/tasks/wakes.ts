import type { mention } from '@company-agents/shared/contract/comments';
import { isFinished } from '@company-agents/shared/contract/tasks';
import { LIMITS } from '@company-agents/shared/limits';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { and, eq } from 'drizzle-orm';
import { requestApproval, withdrawApprovals } from '../../changes/approvals.ts';
import { createTask, TASK_DEFAULTS } from '../../changes/tasks.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { iso } from '../../kernel/records.ts';
import { refuseStepId } from '../../policy/steps.ts';
import { traitsOf } from '../../policy/wait-reasons.ts';
import { getAgent } from '../../store/agents.ts';
import { getRun } from '../../store/runs.ts';
import type { ApprovalRow } from '../../store/tables/approvals.ts';
import { type CommentRow, IS_OPEN, type TaskRow, tasks } from '../../store/tables/tasks.ts';
import { getTask, writeTask } from '../../store/tasks.ts';
import { reopenTask } from './edit.ts';

type Mention = Wire<typeof mention>;

const limitKey = (rootId: string) => `wakes:${rootId}`;

/** Wakes those whom a comment is for. A person's is for the assignee too; an agent's is never for itself. */
export function wakeForComment(
  ctx: Context,
  thread: TaskRow,
  comment: CommentRow,
  mentions: Mention[],
  reopen: boolean,
) {
  const { db, actor } = ctx;
  const byPerson = actor.type === 'member';
  const rootId = thread.rootId ?? thread.id;
  if (byPerson) allowWakesAgain(ctx, rootId);

  const reached = new Set<string | null>([actor.id]);
  if (byPerson && reopen && wakeAssignee(ctx, thread, comment)) reached.add(thread.assigneeAgentId);
  for (const each of mentions) {
    if (reached.has(each.agentId) || getAgent(db, each.agentId).status === 'terminated') continue;
    reached.add(each.agentId);
    if (!byPerson && !spendWake(ctx, getTask(db, rootId))) return;
    const open = openWorkOn(ctx, thread, each.agentId);
    if (open) deliver(ctx, open, comment);
    else createMentionTask(ctx, thread, each);
  }
}

function wakeAssignee(ctx: Context, task: TaskRow, comment: CommentRow): boolean {
  if (!task.assigneeAgentId || getAgent(ctx.db, task.assigneeAgentId).status === 'terminated') return false;
  if (task.status === 'todo' || task.status === 'in_progress') deliver(ctx, task, comment);
  else if (reopensOnComment(task)) reopenTask(ctx, task, 'comment');
  else return task.status === 'blocked';
  return true;
}

/** A comment does not reopen a task that is cancelled, is out of money, or is a finished part of a workflow. */
function reopensOnComment({ status, statusReason, workflowRunId }: TaskRow): boolean {
  const outOfMoney = traitsOf(statusReason)?.outOfMoney;
  return status !== 'cancelled' && !outOfMoney && !(workflowRunId && isFinished(status));
}

/** Wakes are coalesced: an agent with work on a thread already hears of the comment there. */
function openWorkOn({ db }: Context, thread: TaskRow, agentId: string): TaskRow | undefined {
  if (thread.assigneeAgentId === agentId && !isFinished(thread.status)) return thread;

  return db
    .select()
    .from(tasks)
    .where(and(eq(tasks.threadId, thread.id), eq(tasks.assigneeAgentId, agentId), IS_OPEN))
    .limit(1)
    .get();
}

function deliver(ctx: Context, task: TaskRow, { id, taskId, author, body, createdAt }: CommentRow): void {
  if (task.status === 'todo' && task.suspended) reopenTask(ctx, task, 'comment');
  if (task.status !== 'todo' && task.status !== 'in_progress') return;
  // If a run ends without having seen it, the task is not over. A queued task may have a frozen run.
  writeTask(ctx, task.id, { unreadCommentId: id });
  if (task.status === 'todo' || !task.activeRunId) return;
  const comment = { id, author, body, createdAt: iso(createdAt) };
  ctx.effects.send(getRun(ctx.db, task.activeRunId).runnerId, {
    type: 'comment',
    runId: task.activeRunId,
    taskId,
    comment,
  });
}

function createMentionTask(
  ctx: Context,
  thread: TaskRow,
  { id, agentId, title, description }: Mention,
): void {
  refuseStepId(id);
  const { projectId, workflowId } = thread;
  const workflowRunId = ctx.actor.type === 'agent' ? thread.workflowRunId : null;
  // As with delegation, an agent's own team pays for the work that it starts.
  const payer = ctx.actor.type === 'agent' ? getAgent(ctx.db, ctx.actor.id).teamId : null;
  const request = {
    ...TASK_DEFAULTS,
    id,
    title,
    description,
    assigneeAgentId: agentId,
    projectId,
  };
  createTask(ctx, request, {
    threadId: thread.id,
    rootId: thread.rootId ?? thread.id,
    workflowId,
    workflowRunId,
    costOwnerTeamId: thread.costOwnerTeamId ?? payer,
  });
}

/** Counts a wake that one agent causes in another. Past the limit there is none, and a person is asked. */
function spendWake(ctx: Context, root: TaskRow): boolean {
  if (root.agentWakes < LIMITS.agentWakes) {
    writeTask(ctx, root.id, { agentWakes: root.agentWakes + 1 });
    return true;
  }
  audit(ctx, 'task.wake_refused', root.id);
  requestApproval(ctx, {
    type: 'wake_limit',
    key: limitKey(root.id),
    summary: `Agents have woken each other ${LIMITS.agentWakes} times over task ${root.seq}, and their mentions now wake nobody. Approve to allow as many again.`,
    taskId: root.id,
  });
  return false;
}

function allowWakesAgain(ctx: Context, rootId: string): void {
  if (!getTask(ctx.db, rootId).agentWakes) return;
  writeTask(ctx, rootId, { agentWakes: 0 });
  withdrawApprovals(ctx, { key: limitKey(rootId) });
}

export function onWakeLimitDecided(ctx: Context, { status, taskId }: ApprovalRow): void {
  if (status === 'approved' && taskId) allowWakesAgain(ctx, taskId);
}
