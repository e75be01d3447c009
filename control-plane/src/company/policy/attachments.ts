import type { GivenAttachment } from '@company-agents/shared/contract/attachments';
import { eq } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { ancestorsOf } from '../store/subtasks.ts';
import type { RunnerRow } from '../store/tables/leases.ts';
import { type TaskRow, tasks } from '../store/tables/tasks.ts';
import { getTask } from '../store/tasks.ts';

interface Source {
  task: TaskRow;
  from: GivenAttachment['from'];
}

/** The tasks whose files a task's agent is given: its own, those above it, their threads, and its subtasks. */
export function attachmentSourcesOf(db: Database, task: TaskRow): Source[] {
  const above = ancestorsOf(db, task);
  const threads = [task, ...above].flatMap(({ threadId }) => (threadId ? getTask(db, threadId) : []));
  const below = task.subtaskCount ? db.select().from(tasks).where(eq(tasks.parentId, task.id)).all() : [];
  const as = (from: Source['from'], rows: TaskRow[]) => rows.map((row) => ({ task: row, from }));
  return [
    ...as('task', [task]),
    ...as('thread', threads),
    ...as('parent', above),
    ...as('subtask', below),
  ].filter((source) => source.task.attachmentCount > 0);
}

/** An agent that can only discuss a task reads that task's own files, and not those of its relatives. */
export function readableSourcesOf({ db, actor }: Context, task: TaskRow): Source[] {
  const whole = actor.type !== 'agent' || actor.id === task.assigneeAgentId;
  return attachmentSourcesOf(db, task).filter(({ from }) => whole || from === 'task');
}

/** A machine of 0.1.0 would run the task without its files. */
export const wouldDropAttachments = (runner: RunnerRow | undefined, task: TaskRow): boolean =>
  task.getsAttachments && !runner?.offer.takesAttachments;
