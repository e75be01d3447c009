import type { Task, TaskFilters, TaskSort, TaskStatus } from '@company-agents/shared/contract/tasks';
import { standingOf } from '@company-agents/shared/task-lists';
import { useGet } from '../../api/queries.ts';
import { PRIORITIES } from './task-form.tsx';

/** The board's columns. `in_review` is no status: it has the tasks that are being checked, reviewed or landed. */
export const COLUMNS = [
  'todo',
  'in_progress',
  'in_review',
  'blocked',
  'done',
  'failed',
  'cancelled',
] as const;
export type Column = (typeof COLUMNS)[number];

/** `status` is a column, or `open`. */
export type Filters = Omit<TaskFilters, 'inReview'>;

export const columnsOf = ({ status }: Filters): Column[] =>
  status === 'open' ? COLUMNS.slice(0, 4) : COLUMNS.filter((each) => !status || each === status);

const columnOf = (task: Task): Column => (standingOf(task) === task.status ? task.status : 'in_review');

/** The filters as the control plane takes them. */
export function queryOf(filters: Filters) {
  const { status } = filters;
  if (status === 'in_review') return { ...filters, status: 'todo,in_progress', inReview: true };
  return status === 'todo' || status === 'in_progress' ? { ...filters, inReview: false } : filters;
}

export function useCounts({ status: _, ...others }: Filters): Record<Column, number> | undefined {
  const all: Record<TaskStatus, number> | undefined = useGet('tasks.count', { query: others }).data;
  const later = useGet('tasks.count', { query: queryOf({ ...others, status: 'in_review' }) }).data;
  if (!all || !later) return undefined;
  const without = (status: TaskStatus) => Math.max(0, all[status] - later[status]);
  return {
    ...all,
    todo: without('todo'),
    in_progress: without('in_progress'),
    in_review: later.todo + later.in_progress,
  };
}

export const SORTS: Record<TaskSort, string> = {
  newest: 'Newest first',
  oldest: 'Oldest first',
  updated: 'Last changed',
  priority: 'Most urgent',
  cost: 'Dearest',
};

const RANKS: Record<TaskSort, (task: Task) => number> = {
  newest: ({ number }) => -number,
  oldest: ({ number }) => number,
  updated: ({ updatedAt }) => -Date.parse(updatedAt),
  priority: ({ priority }) => PRIORITIES.indexOf(priority),
  cost: ({ costUsd }) => -costUsd,
};

/** Filters and sorts the tasks that a search found, as the control plane does a list. */
export function arrange(tasks: Task[], filters: Filters, sort: TaskSort): Task[] {
  const { status: _, ...exact } = filters;
  const columns = columnsOf(filters);
  const wanted = Object.entries(exact).filter(([, value]) => value) as [keyof Task, string][];
  return tasks
    .filter(
      (task) => columns.includes(columnOf(task)) && wanted.every(([field, value]) => task[field] === value),
    )
    .sort((a, b) => RANKS[sort](a) - RANKS[sort](b));
}
