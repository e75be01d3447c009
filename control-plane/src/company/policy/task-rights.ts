import { ApiError } from '@company-agents/shared/errors';
import { and, eq, inArray, or } from 'drizzle-orm';
import type { Context } from '../kernel/context.ts';
import { type TaskRow, tasks } from '../store/tables/tasks.ts';
import { getTaskByRef } from '../store/tasks.ts';

/** What an agent may change of a task. Its budget, its assignee and where it runs are for people to say. */
const AGENT_FIELDS = new Set([
  'title',
  'description',
  'priority',
  'blockedByTaskIds',
  'metadata',
  'status',
  'output',
  'error',
]);

function belongsTo(task: TaskRow, agentId: string): boolean {
  return (
    task.assigneeAgentId === agentId || (task.createdBy.type === 'agent' && task.createdBy.id === agentId)
  );
}

function isMentionedOn({ db }: Context, task: TaskRow, agentId: string): boolean {
  const woken = and(eq(tasks.threadId, task.id), eq(tasks.assigneeAgentId, agentId));
  return db.select({ id: tasks.id }).from(tasks).where(woken).limit(1).get() !== undefined;
}

/**
 * Finds a task for the caller. An agent reaches those assigned to it and those it created. It may
 * also read, and comment on, one on which it was mentioned or that it reviews.
 */
export function getVisibleTask(ctx: Context, ref: string, purpose: 'discuss' | 'change'): TaskRow {
  const task = getTaskByRef(ctx.db, ref);
  const { actor } = ctx;
  if (actor.type !== 'agent' || belongsTo(task, actor.id)) return task;
  if (
    purpose === 'discuss' &&
    (isMentionedOn(ctx, task, actor.id) || task.workPlan?.reviewerAgentId === actor.id)
  )
    return task;
  throw new ApiError('permission_denied', `Task ${task.seq} is not this agent's.`);
}

/** Narrows a list to an agent's own tasks and their subtasks. */
export function visibleTo({ db, actor }: Context) {
  if (actor.type !== 'agent') return undefined;
  const own = eq(tasks.assigneeAgentId, actor.id);
  return or(own, inArray(tasks.parentId, db.select({ id: tasks.id }).from(tasks).where(own)));
}

export function checkMayChange({ actor }: Context, task: TaskRow, changes: { status?: string }): void {
  if (actor.type !== 'agent') return;
  const [field] =
    Object.entries(changes).find(([key, value]) => value !== undefined && !AGENT_FIELDS.has(key)) ?? [];
  if (field) throw new ApiError('permission_denied', `${field}: an agent cannot change this.`);
  if (changes.status === 'done' && (task.workPlan || task.stage))
    throw new ApiError(
      'permission_denied',
      'status: a task on a repository is done only once a run has saved its work.',
    );
  if (changes.status === 'todo')
    throw new ApiError('permission_denied', 'status: only a person can reopen a task.');
  if (changes.status && changes.status !== 'cancelled' && task.assigneeAgentId !== actor.id) {
    throw new ApiError('permission_denied', "status: only a task's assignee can say how it went.");
  }
}
