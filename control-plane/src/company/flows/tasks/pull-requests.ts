import { isFinished } from '@company-agents/shared/contract/choices';
import { ApiError } from '@company-agents/shared/errors';
import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { and, desc, eq, gte } from 'drizzle-orm';
import { addComment } from '../../changes/comments.ts';
import { reviseTask } from '../../changes/forge.ts';
import { blockTask, fenceLastRun, queueTask } from '../../changes/task-status.ts';
import { noteContributor } from '../../changes/tasks.ts';
import { withdrawOwnTopUp } from '../../changes/top-up-requests.ts';
import { makerOf } from '../../kernel/actors.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { sharingRunOf } from '../../policy/steps.ts';
import { whyNotReopened } from '../../policy/stopped-work.ts';
import { getAgent } from '../../store/agents.ts';
import { openJoinedOf } from '../../store/subtasks.ts';
import { runs } from '../../store/tables/leases.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { comments } from '../../store/tables/tasks.ts';
import { getTask } from '../../store/tasks.ts';
import { deliver } from './deliver.ts';
import { finishTask } from './finish.ts';
import { leaveStage, sendBack } from './stages.ts';

interface Feedback {
  id: string;
  body: Ciphertext;
  asksForWork: boolean;
}

/** Adds what was said on a task's pull request. However much comes at once, it sends a done task back once. */
export function takeFeedback(caller: Context, task: TaskRow, feedback: Feedback[]): void {
  const news = feedback.filter(({ id }) => !findById(caller.db, comments, id));
  if (!news.length) return;
  if (!task.pullRequestOpen) throw new ApiError('conflict', `Task ${task.seq} has no open pull request.`);
  if (task.stage && !isFinished(task.status))
    throw new ApiError('conflict', `Task ${task.seq} is past its agent. Send this again once it is done.`);
  // The words are the machine's, so they renew no rounds as a person's would. Its member still answers for them.
  noteContributor(caller, task.id);
  const ctx: Context = { ...caller, actor: { type: 'runner', id: makerOf(caller.actor).deviceId } };
  for (const each of news) {
    const comment = addComment(ctx, task, each);
    if (each.asksForWork && !isFinished(task.status)) deliver(ctx, task, comment);
  }
  if (task.status === 'done' && news.some(({ asksForWork }) => asksForWork) && reopen(ctx, task))
    sendBack(ctx, getTask(ctx.db, task.id), 'Its pull request needs more work');
}

/** Acts on the end of a task's pull request. The task has no run. */
export function settlePullRequest(ctx: Context, id: string, state: 'merged' | 'closed' | 'detached'): void {
  const task = getTask(ctx.db, id);
  const outcomeOwed = task.outcomeOwed || Boolean(task.issue && state !== 'detached');
  reviseTask(ctx, id, { pullRequestOpen: false, outcomeOwed });
  audit(ctx, `task.pull_request_${state}`, id);
  if (state === 'closed') blockAsClosed(ctx, task);
  if (state !== 'merged' || isFinished(task.status)) return;
  const isPastAgent = task.stage || task.statusReason?.code === 'rework_limit';
  const isAnswered = (isPastAgent && !task.unreadCommentId) || owesOnlyRework(ctx, task);
  if (isAnswered && !task.suspended && !openJoinedOf(ctx.db, task).length)
    finishTask(ctx, id, 'done', null, leaveStage(ctx, task));
}

/** Whether it was sent back, and nobody has asked for more on the task itself. A merge makes such rework needless. */
function owesOnlyRework({ db }: Context, { id, rounds, assigneeAgentId }: TaskRow): boolean {
  const completed = and(eq(runs.taskId, id), eq(runs.outcome, 'completed'));
  const last = db.select().from(runs).where(completed).orderBy(desc(runs.seq)).limit(1).get();
  if (!rounds || !last) return false;
  const since = and(eq(comments.taskId, id), gte(comments.createdAt, last.createdAt));
  const said = db.select({ author: comments.author }).from(comments).where(since).all();
  return said.every(({ author }) => author.type === 'runner' || author.id === assigneeAgentId);
}

/** A retry takes finished work through its stages again, which ends in reopening the pull request. */
function blockAsClosed(ctx: Context, task: TaskRow): void {
  if (isFinished(task.status) && !(task.status === 'done' && reopen(ctx, task))) return;
  withdrawOwnTopUp(ctx, task.id);
  fenceLastRun(ctx, task);
  const stage = task.status === 'done' || task.stage ? 'checking' : null;
  const message = `Its pull request was closed without being merged. The branch is kept. Comment to have it changed, reopen it with: company-agents task retry ${task.seq}, or drop it with: company-agents task cancel ${task.seq}`;
  blockTask(
    ctx,
    task.id,
    { code: 'pull_request_closed', message },
    { ...leaveStage(ctx, task), stage, suspended: task.suspended },
  );
}

/** Opens a done task again, with the rounds that it has left. It is refused under work that was stopped. */
function reopen(ctx: Context, task: TaskRow): boolean {
  const { db } = ctx;
  if (whyNotReopened(db, task) || sharingRunOf(db, task)) return false;
  const isGone = task.assigneeAgentId && getAgent(db, task.assigneeAgentId).status === 'terminated';
  fenceLastRun(ctx, task);
  queueTask(ctx, task.id, 'pull_request', { attempts: 0, ...(isGone && { assigneeAgentId: null }) });
  return true;
}
