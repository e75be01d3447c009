import { and, asc, gte, inArray } from 'drizzle-orm';
import { briefComment } from '../../changes/comments.ts';
import { noteContributor } from '../../changes/tasks.ts';
import type { Context } from '../../kernel/context.ts';
import { acceptsNewWords } from '../../policy/acceptance.ts';
import { wouldDropAttachments } from '../../policy/attachments.ts';
import { traitsOf } from '../../policy/wait-reasons.ts';
import { findRunner } from '../../store/runners.ts';
import { getRun } from '../../store/runs.ts';
import type { RunRow } from '../../store/tables/leases.ts';
import type { CommentRow, TaskRow } from '../../store/tables/tasks.ts';
import { comments } from '../../store/tables/tasks.ts';
import { getTask, writeTask } from '../../store/tasks.ts';
import { reopenTask } from './edit.ts';

export function deliver(ctx: Context, task: TaskRow, comment: CommentRow): void {
  // If a run ends without having seen it, the task is not over. A queued task may have a frozen run.
  writeTask(ctx, task.id, { unreadCommentId: comment.id });
  noteContributor(ctx, task.id);
  if (ctx.actor.type === 'member' && task.status === 'blocked' && traitsOf(task.statusReason)?.declared)
    reopenTask(ctx, task, 'comment');
  if (task.status === 'in_progress' && task.activeRunId)
    sendComments(ctx, getRun(ctx.db, task.activeRunId), [comment]);
}

/** A machine that was out of touch may have missed comments. It ignores those that it has. */
export function resendComments(ctx: Context, run: RunRow): void {
  const task = getTask(ctx.db, run.taskId);
  if (!task.unreadCommentId) return;
  const since = and(
    inArray(comments.taskId, [task.id, task.threadId ?? '']),
    gte(comments.createdAt, run.createdAt),
  );
  const missed = ctx.db.select().from(comments).where(since).orderBy(asc(comments.seq)).all();
  sendComments(
    ctx,
    run,
    missed.filter(({ runId }) => runId !== run.id),
  );
}

/**
 * Words that the machine does not accept are not sent, nor any to one that would drop the task's files.
 * They stay unread, and the next grant says why it waits.
 */
function sendComments({ db, effects }: Context, run: RunRow, list: CommentRow[]): void {
  if (run.stage || !acceptsNewWords(db, run)) return;
  if (wouldDropAttachments(findRunner(db, run.runnerId), getTask(db, run.taskId))) return;
  for (const comment of list) {
    effects.send(run.runnerId, {
      type: 'comment',
      runId: run.id,
      taskId: comment.taskId,
      comment: briefComment(comment),
    });
  }
}
