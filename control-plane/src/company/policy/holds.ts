import { createHash } from 'node:crypto';
import { isFinished } from '@company-agents/shared/contract/choices';
import { and, count, eq, isNotNull, ne } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { blockersOf } from '../store/blockers.ts';
import { delegatedOf, joinedOf } from '../store/subtasks.ts';
import { approvals } from '../store/tables/approvals.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { reviewOf } from './review.ts';
import type { WaitReason } from './wait-reasons.ts';

type Blockable = Pick<TaskRow, 'id' | 'hasBlockers' | 'status'>;

const numbers = (list: { seq: number }[]) =>
  `${list.length > 1 ? 'tasks' : 'task'} ${list.map(({ seq }) => seq).join(', ')}`;
const isDead = ({ status }: Blockable) => status === 'failed' || status === 'cancelled';
const askedByAgent = (taskId: string) =>
  and(eq(approvals.taskId, taskId), isNotNull(approvals.requestedByAgentId));

/** What a task is held for: its blockers and, once its run has suspended, its subtasks and questions. */
export function whyHeld(db: Database, task: TaskRow): WaitReason | undefined {
  const before = blockersOf(db, task).filter(({ status }) => status !== 'done');
  const dead = before.filter(isDead);
  if (dead.length) {
    const remedy = `Retry that, or change this task's blockers: company-agents task update ${task.seq} --blocked-by none`;
    return {
      code: 'blocker_unfinished',
      message: `It needs ${numbers(dead)}, which failed or was cancelled. ${remedy}`,
    };
  }
  if (before.length) return { code: 'waiting_blockers', message: `It starts after ${numbers(before)}.` };
  if (task.stage === 'in_review') return reviewOf(db, task).wait;
  // A comment wakes a waiting agent, which may then wait again.
  if (!task.suspended || task.unreadCommentId) return undefined;

  const pending = and(askedByAgent(task.id), eq(approvals.status, 'pending'));
  const request = db.select({ id: approvals.id }).from(approvals).where(pending).limit(1).get();
  if (request) {
    return {
      code: 'waiting_person',
      message: `It waits for a person. See: company-agents approval show ${request.id.slice(0, 8)}`,
    };
  }
  const open = (task.stage ? joinedOf : delegatedOf)(db, task).filter(({ status }) => !isFinished(status));
  // When no subtask can go on, the parent is woken once to decide what to do.
  if (open.every((subtask) => isStuck(db, subtask)) && (!open.length || hasNewResults(db, task)))
    return undefined;
  return { code: 'waiting_subtasks', message: `It waits for its subtasks: ${numbers(open)}.` };
}

/** Whether a task waits, directly or through others, for one that failed or was cancelled. */
function isStuck(db: Database, task: Blockable): boolean {
  const reached = new Map(task.status === 'in_progress' ? [] : [[task.id, task]]);
  for (const each of reached.values()) {
    const before = blockersOf(db, each);
    if (before.some(isDead)) return true;
    for (const next of before)
      if (next.status === 'todo' || next.status === 'blocked') reached.set(next.id, next);
  }
  return false;
}

/** A digest of what has come of a task's subtasks and requests. It changes whenever there is something new to read. */
export function resultsMark(db: Database, task: TaskRow): string | null {
  if (!task.lastRunId && !task.subtaskCount) return null;
  const settled = delegatedOf(db, task).filter((each) => isFinished(each.status) || isStuck(db, each));
  const decided = and(
    askedByAgent(task.id),
    ne(approvals.type, 'action'),
    ne(approvals.status, 'pending'),
    ne(approvals.status, 'cancelled'),
  );
  const answers = db.select({ n: count() }).from(approvals).where(decided).get()?.n ?? 0;
  if (!settled.length && !answers) return null;
  const facts = [
    answers,
    settled.map(({ id, status, finishedAt }) => [id, isFinished(status) && status, finishedAt]),
  ];
  return createHash('sha256').update(JSON.stringify(facts)).digest('base64').slice(0, 16);
}

export const hasNewResults = (db: Database, task: TaskRow): boolean =>
  resultsMark(db, task) !== task.seenResults;
