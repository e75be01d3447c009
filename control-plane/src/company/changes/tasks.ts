import { newTask, PRIORITIES } from '@company-agents/shared/contract/tasks';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { eq } from 'drizzle-orm';
import { getEmployedAgent } from '../flows/org/agents.ts';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Database } from '../kernel/context.ts';
import { getById, getByPrefix, notFound } from '../kernel/records.ts';
import { insertRow, updateRow } from '../kernel/statements.ts';
import { refreshHold } from '../policy/holds.ts';
import { setBlockers } from '../store/blockers.ts';
import { projects } from '../store/tables/org.ts';
import { type TaskRow, tasks } from '../store/tables/tasks.ts';

export type NewTask = Wire<typeof newTask>;
type TaskFields = Partial<Omit<NewTask, 'id' | 'blockedByTaskIds'>>;

/** For a task that is made from sealed text alone. */
export const TASK_DEFAULTS = {
  ...newTask.omit({ id: true, title: true, description: true, metadata: true }).parse({}),
  metadata: null,
};

/** Shorter than the eight characters of an id that lists show, so the two cannot be confused. */
const TASK_NUMBER = /^#?(\d{1,7})$/;

export const getTask = (db: Database, id: string): TaskRow => getById(db, tasks, id, 'task');

export function getTaskByRef(db: Database, ref: string): TaskRow {
  const number = ref.match(TASK_NUMBER)?.[1];
  if (!number) return getByPrefix(db, tasks, ref, 'task');
  const task = db
    .select()
    .from(tasks)
    .where(eq(tasks.seq, Number(number)))
    .get();
  if (!task) throw notFound('task', ref);
  return task;
}

/** `internal` sets columns that no request can. */
export function createTask(ctx: Context, task: NewTask, internal: Partial<TaskRow> = {}): void {
  const { db, now } = ctx;
  const values = { ...task, ...checkedColumns(db, task), priority: PRIORITIES.indexOf(task.priority) };
  insertRow(db, tasks, {
    ...values,
    createdBy: authorOf(ctx.actor),
    createdAt: now,
    updatedAt: now,
    ...internal,
  });
  audit(ctx, 'task.created', task.id, { assigneeAgentId: task.assigneeAgentId });
  ctx.effects.needsDispatch = true;
  if (!task.blockedByTaskIds.length) return;
  setBlockers(ctx, getTask(db, task.id), task.blockedByTaskIds);
  refreshHold(ctx, task.id);
}

export function writeTask(ctx: Context, id: string, columns: Partial<TaskRow>): void {
  updateRow(ctx.db, tasks, { id }, { ...columns, updatedAt: ctx.now });
}

/** Checks what a request refers to, and turns its fields into columns. */
export function checkedColumns(
  db: Database,
  { budgetUsd, priority, ...fields }: TaskFields,
): Partial<TaskRow> {
  if (fields.assigneeAgentId) getEmployedAgent(db, fields.assigneeAgentId);
  if (fields.projectId) getById(db, projects, fields.projectId, 'project');
  return {
    ...fields,
    priority: priority && PRIORITIES.indexOf(priority),
    budgetMicros: typeof budgetUsd === 'number' ? usdToMicros(budgetUsd) : budgetUsd,
  };
}
