import { isFinished } from '@company-agents/shared/contract/choices';
import type { mention } from '@company-agents/shared/contract/comments';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { and, eq } from 'drizzle-orm';
import { requestApproval, withdrawApprovals } from '../../changes/approvals.ts';
import { createTask, TASK_DEFAULTS } from '../../changes/tasks.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { refuseStepId, sharingRunOf } from '../../policy/steps.ts';
import { whyNoOffspring, whyNotReopened } from '../../policy/stopped-work.ts';
import { defaultBudgetOf } from '../../policy/task-budgets.ts';
import { traitsOf } from '../../policy/wait-reasons.ts';
import { getAgent } from '../../store/agents.ts';
import { getRun } from '../../store/runs.ts';
import type { ApprovalRow } from '../../store/tables/approvals.ts';
import { type CommentRow, IS_OPEN, type TaskRow, tasks } from '../../store/tables/tasks.ts';
import { workflows } from '../../store/tables/workflows.ts';
import { getTask, writeTask } from '../../store/tasks.ts';
import { carve, defaultShare, leftToGive } from './carve.ts';
import { deliver } from './deliver.ts';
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
    if (!byPerson) refuseMentionUnderStop(ctx, thread);
    if (!byPerson && !spendWake(ctx, getTask(db, rootId))) return;
    const open = openWorkOn(ctx, thread, each.agentId);
    if (open) deliver(ctx, open, comment);
    else createMentionTask(ctx, thread, each);
  }
}

function refuseMentionUnderStop(ctx: Context, thread: TaskRow): void {
  for (const task of [thread, mentionerOf(ctx, thread)]) {
    const stopped = whyNoOffspring(ctx.db, task);
    if (!stopped) continue;
    const advice = 'Nothing was posted. A comment that mentions no agent is still allowed.';
    throw new ApiError('conflict', `No agent can be woken over task ${task.seq}. ${stopped} ${advice}`);
  }
}

function wakeAssignee(ctx: Context, task: TaskRow, comment: CommentRow): boolean {
  if (!task.assigneeAgentId || getAgent(ctx.db, task.assigneeAgentId).status === 'terminated') return false;
  if (!isFinished(task.status)) deliver(ctx, task, comment);
  else if (reopensOnComment(ctx, task)) reopenTask(ctx, task, 'comment', { unreadCommentId: comment.id });
  else return false;
  return true;
}

/** A comment does not reopen a task that is cancelled, was refused more money, is a workflow's step, or is part of work that is over. */
function reopensOnComment({ db }: Context, task: TaskRow): boolean {
  if (task.status === 'cancelled' || traitsOf(task.statusReason)?.outOfMoney) return false;
  return !sharingRunOf(db, task) && !whyNotReopened(db, task);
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

/** An agent that works through a key gets no grant, so it reads a comment by listing it. */
export function noteReadByKey(ctx: Context, thread: TaskRow, listed: CommentRow[]): void {
  const { actor } = ctx;
  const task = actor.type === 'agent' && !actor.runId && openWorkOn(ctx, thread, actor.id);
  if (task && listed.some(({ id }) => id === task.unreadCommentId))
    writeTask(ctx, task.id, { unreadCommentId: null });
}

/** The task that a mentioning agent is working on. One that works through a key has only the thread. */
function mentionerOf({ db, actor }: Context, thread: TaskRow): TaskRow {
  return actor.type === 'agent' && actor.runId ? getTask(db, getRun(db, actor.runId).taskId) : thread;
}

function createMentionTask(ctx: Context, thread: TaskRow, { agentId, ...sealed }: Mention): void {
  const { db, actor } = ctx;
  const { id } = sealed;
  refuseStepId(id);
  if (findById(db, tasks, id)) throw new ApiError('conflict', `The task id ${id} is taken.`);
  const request = {
    ...TASK_DEFAULTS,
    ...sealed,
    assigneeAgentId: agentId,
    projectId: thread.projectId,
  };
  const place = { threadId: thread.id, rootId: thread.rootId ?? thread.id };
  if (actor.type !== 'agent') {
    const workflowId =
      thread.workflowId && !findById(db, workflows, thread.workflowId)?.deletedAt ? thread.workflowId : null;
    createTask(ctx, request, { ...place, workflowId, costOwnerTeamId: thread.costOwnerTeamId });
    return;
  }
  const from = mentionerOf(ctx, thread);
  // A whole conversation is paid by the task that began it, or each reply would get a third of the last one's budget.
  const payer = from.mentionedFromId && from.payerId ? getTask(db, from.payerId) : from;
  const budget = defaultShare(leftToGive(ctx, payer), defaultBudgetOf(ctx, getAgent(db, agentId)));
  const { workflowId, workflowRunId } = from;
  createTask(ctx, request, {
    ...place,
    workflowId,
    workflowRunId,
    mentionedFromId: from.id,
    ...carve(ctx, payer, getAgent(db, actor.id), budget),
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
