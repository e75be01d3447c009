// Which tasks a key or a command of the palette is about.
import type { Task } from '@company-agents/shared/contract/tasks';
import { createStore } from '../../api/store.ts';
import type { TaskChange } from '../../ui/overlay.ts';
import { currentRow } from '../../ui/place.ts';

export const TASK_COMMANDS: { change: TaskChange; label: string; key: string }[] = [
  { change: 'agent', label: 'Assign', key: 'a' },
  { change: 'priority', label: 'Set the priority of', key: 'p' },
  { change: 'status', label: 'Change the status of', key: 's' },
  { change: 'project', label: 'Set the project of', key: 'm' },
  { change: 'edit', label: 'Edit', key: 'e' },
];

export const selection = createStore(new Map<string, Task>());
/** The task whose page is shown. */
export const pageTask = createStore<Task | undefined>(undefined);

const tasksOfRows = new WeakMap<Element, Task>();

/** The props of a link that stands for a task in a list. */
export const rowOf = (task: Task) => ({
  'data-row': task.id,
  href: `/tasks/${task.number}`,
  ref(element: HTMLElement | null) {
    if (element) tasksOfRows.set(element, task);
  },
});

const taskOf = (row: Element | null) => (row ? tasksOfRows.get(row) : undefined);

/** The tasks that are selected, or else the one with the focus, or else the page's own. */
export function targetTasks(): Task[] {
  const selected = [...selection.get().values()].map(
    (task) => taskOf(document.querySelector(`[data-row="${task.id}"]`)) ?? task,
  );
  return selected.length ? selected : [taskOf(currentRow()) ?? pageTask.get() ?? []].flat();
}

export const targetName = (tasks: Task[]) =>
  tasks.length === 1 ? `#${tasks[0]?.number}` : `${tasks.length} tasks`;

export function select(tasks: Task[], selected: boolean): void {
  const next = new Map(selection.get());
  for (const task of tasks) selected ? next.set(task.id, task) : next.delete(task.id);
  selection.set(next);
}

export function toggleFocusedTask(): void {
  const row = currentRow();
  const task = row?.closest('[data-selects]') && taskOf(row);
  if (task) select([task], !selection.get().has(task.id));
}
