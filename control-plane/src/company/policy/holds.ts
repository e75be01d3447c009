import { and, eq, isNotNull } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { blockersOf } from '../store/blockers.ts';
import { openSubtasksOf } from '../store/subtasks.ts';
import { approvals } from '../store/tables/approvals.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import type { WaitReason } from './wait-reasons.ts';

export const DEAD_BLOCKER = 'blocker_unfinished';

const numbers = (list: { seq: number }[]) =>
  `${list.length > 1 ? 'tasks' : 'task'} ${list.map(({ seq }) => seq).join(', ')}`;

/** What a task is held for: its blockers and, once its run has suspended, its subtasks and questions. */
export function whyHeld(db: Database, task: TaskRow): WaitReason | undefined {
  const before = blockersOf(db, task).filter(({ status }) => status !== 'done');
  const dead = before.filter(({ status }) => status === 'failed' || status === 'cancelled');
  if (dead.length)
    return { code: DEAD_BLOCKER, message: `It needs ${numbers(dead)}, which failed or was cancelled.` };
  if (before.length) return { code: 'waiting_blockers', message: `It starts after ${numbers(before)}.` };
  if (!task.suspended) return undefined;

  const asked = and(
    eq(approvals.taskId, task.id),
    eq(approvals.status, 'pending'),
    isNotNull(approvals.requestedByAgentId),
  );
  const request = db.select({ id: approvals.id }).from(approvals).where(asked).limit(1).get();
  if (request) {
    return {
      code: 'waiting_person',
      message: `It waits for a person. See: company-agents approval show ${request.id.slice(0, 8)}`,
    };
  }
  const open = openSubtasksOf(db, task);
  return open.length
    ? { code: 'waiting_subtasks', message: `It waits for its subtasks: ${numbers(open)}.` }
    : undefined;
}
