import type { Task } from '@company-agents/shared/contract/tasks';
import { messageOf } from '@company-agents/shared/errors';
import { useState } from 'react';
import type { Input } from '../../api/client.ts';
import { employed, useAgents, useProjects } from '../../api/org.ts';
import { useCall } from '../../api/queries.ts';
import { refreshAll } from '../../api/refresh.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { Form } from '../../ui/form.tsx';
import { matches, sentence } from '../../ui/format.ts';
import { type Move, overlay, type TaskChange } from '../../ui/overlay.ts';
import { type Entry, Picker } from '../../ui/picker.tsx';
import { Notice } from '../../ui/states.tsx';
import { lookOf } from '../../ui/status.tsx';
import { toast } from '../../ui/toasts.tsx';
import { canRetry } from '../inbox/task-actions.tsx';
import { named } from '../names/names.tsx';
import { select, TASK_COMMANDS, targetName } from './targets.ts';
import { EditTaskDialog, PRIORITIES } from './task-form.tsx';

interface Props {
  tasks: Task[];
  onClose(): void;
}

const MOST_ENTRIES = 50;
const MOST_REFUSALS_TOLD = 3;

/** What each move is called, and what it does that a person should know first. */
const MOVES: Record<Move, { verb: string; warning: string }> = {
  todo: { verb: 'Run again', warning: 'Its agent starts a new run, which is paid for.' },
  done: {
    verb: 'Mark as done',
    warning: 'Its run, if it has one, is stopped, and what waits for it can start.',
  },
  blocked: {
    verb: 'Put on hold',
    warning: 'Its run, if it has one, is stopped. It waits until you retry it.',
  },
  failed: { verb: 'Mark as failed', warning: 'Its run, if it has one, is stopped.' },
  cancelled: {
    verb: 'Stop and cancel',
    warning: 'Its run, if it has one, is stopped. What it has spent stays booked.',
  },
};

/** A task that has ended can only be run again. */
export const canMove = (task: Task, to: Task['status']) =>
  to !== task.status && to !== 'in_progress' && (to === 'todo' ? canRetry(task) : !task.finishedAt);

/** Tries every task, and names those that were refused. They stay selected. */
async function forEach(tasks: Task[], change: (taskId: string) => Promise<unknown>): Promise<void> {
  const refusals: string[] = [];
  const changed: Task[] = [];
  for (const task of tasks) {
    await change(task.id).then(
      () => changed.push(task),
      (error) => refusals.push(`#${task.number}: ${messageOf(error)}`),
    );
  }
  select(changed, false);
  if (refusals.length) {
    const told = refusals.slice(0, MOST_REFUSALS_TOLD).join(' ');
    toast(tasks.length > 1 ? `${refusals.length} of ${tasks.length} were not changed. ${told}` : told, 'bad');
  } else if (tasks.length > 1) toast(`Changed ${targetName(tasks)}.`);
  await refreshAll();
}

function useChoices(change: TaskChange, tasks: Task[]): Entry[] {
  const call = useCall();
  const agents = employed(useAgents().data);
  const projects = useProjects().data;
  const set = (body: Input<'tasks.update'>['body']) => () =>
    forEach(tasks, (taskId) => call('tasks.update', { taskId, body }));
  if (change === 'agent')
    return [...named(agents), ['', 'Unassigned']].map(([id, label = '']) => ({
      label,
      icon: 'people',
      run: set({ assigneeAgentId: id || null }),
    }));
  if (change === 'project')
    return [...named(projects), ['', 'No project']].map(([id, label = '']) => ({
      label,
      icon: 'folder',
      run: set({ projectId: id || null }),
    }));
  if (change === 'priority')
    return PRIORITIES.map((priority) => ({
      label: sentence(priority),
      icon: 'flag',
      run: set({ priority }),
    }));
  const moves = (Object.keys(MOVES) as Move[]).flatMap((to): Entry[] => {
    const able = tasks.filter((task) => canMove(task, to));
    const run = () => overlay.set({ is: 'move tasks', to, tasks: able });
    return able.length ? [{ label: MOVES[to].verb, icon: lookOf(to).icon, note: targetName(able), run }] : [];
  });
  const failed = tasks.filter(({ status, closedAt }) => status === 'failed' && !closedAt);
  const close = () => forEach(failed, (taskId) => call('tasks.close', { taskId }));
  return failed.length
    ? [{ label: 'Close', icon: 'close', note: targetName(failed), run: close }, ...moves]
    : moves;
}

export function ChangeTasks({ change, tasks, onClose }: Props & { change: TaskChange }) {
  const [text, setText] = useState('');
  const choices = useChoices(change, tasks);
  if (change === 'edit') return tasks[0] && <EditTaskDialog task={tasks[0]} onClose={onClose} />;
  const title = `${TASK_COMMANDS.find((each) => each.change === change)?.label} ${targetName(tasks)}`;
  const entries = choices.filter(({ label }) => matches(text, label)).slice(0, MOST_ENTRIES);
  return <Picker prompt={title} {...{ title, entries, text, setText, onClose }} />;
}

/** A change of status starts or stops paid work, so it says what it will do and asks. */
export function MoveTasks({ to, tasks, onClose }: Props & { to: Move }) {
  const call = useCall();
  const { verb, warning } = MOVES[to];
  const unlanded = tasks.filter(({ work, lastRunId }) => work && !work.readOnly && lastRunId);
  const move = () => forEach(tasks, (taskId) => call('tasks.update', { taskId, body: { status: to } }));
  return (
    <Dialog title={`${verb}: ${targetName(tasks)}?`} confirms onClose={onClose}>
      <Form submit={verb} needs="tasks.update" onSubmit={move} onClose={onClose}>
        {tasks.length === 1 && <strong>{tasks[0]?.title}</strong>}
        <p>
          {tasks.length > 1 && 'For each of them: '}
          {warning}
        </p>
        {to === 'done' && unlanded.length > 0 && (
          <Notice tone="warn">
            The work of {targetName(unlanded)} is then not checked, reviewed or landed.
          </Notice>
        )}
      </Form>
    </Dialog>
  );
}
