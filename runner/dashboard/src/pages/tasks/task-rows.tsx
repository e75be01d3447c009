import type { Task } from '@company-agents/shared/contract/tasks';
import { standingOf } from '@company-agents/shared/task-lists';
import { type ChangeEvent, memo, type ReactNode, useRef } from 'react';
import { Link } from 'wouter';
import { useCan } from '../../api/queries.ts';
import { useStore } from '../../api/store.ts';
import { reasonText, sentence, usd } from '../../ui/format.ts';
import { overlay, type TaskChange } from '../../ui/overlay.ts';
import { Badge, StatusIcon } from '../../ui/status.tsx';
import { Time } from '../../ui/time.tsx';
import { AgentName } from '../names/names.tsx';
import { rowOf, select, selection, TASK_COMMANDS } from './targets.ts';

export const whyWaiting = ({ status, statusReason }: Task) =>
  status === 'todo' || status === 'blocked' ? reasonText(statusReason) : undefined;

const isUrgent = ({ priority }: Task) => priority === 'critical' || priority === 'high';

/** Where a task on a repository is, once its agent has finished. */
export function Stage({ task: { stage, finishedAt } }: { task: Task }) {
  return stage && stage !== 'working' && !finishedAt && <Badge tone="info">{sentence(stage)}</Badge>;
}

export function Urgency({ task }: { task: Task }) {
  const { priority } = task;
  if (!isUrgent(task)) return null;
  return <Badge tone={priority === 'critical' ? 'bad' : 'warn'}>{sentence(priority)}</Badge>;
}

/** A task's value, which a click changes in place. */
export function InPlace({
  task,
  change,
  tabIndex,
  children,
}: {
  task: Task;
  change: TaskChange;
  tabIndex?: -1;
  children: ReactNode;
}) {
  if (!useCan('tasks.update')) return children;
  const { label, key } = TASK_COMMANDS.find((each) => each.change === change) ?? {};
  return (
    <button
      type="button"
      className="in-place inline"
      title={`${label} #${task.number} (${key?.toUpperCase()})`}
      tabIndex={tabIndex}
      onClick={() => overlay.set({ is: 'change tasks', change, tasks: [task] })}
    >
      {children}
    </button>
  );
}

/** With `selects`, each row has a box to tick, and Shift ticks all since the last. */
export function TaskRows({ tasks, selects }: { tasks: Task[]; selects?: boolean }) {
  const selected = useStore(selection);
  const last = useRef(0);
  const boxes = useCan('tasks.update') && selects;
  function tick(index: number, { nativeEvent, target }: ChangeEvent<HTMLInputElement>): void {
    const from = (nativeEvent as MouseEvent).shiftKey ? last.current : index;
    select(tasks.slice(Math.min(from, index), Math.max(from, index) + 1), target.checked);
    last.current = index;
  }
  return (
    <div className="card rows" data-selects={boxes || undefined}>
      {tasks.map((task, index) => (
        <div key={task.id} className="row task-row" data-selected={selected.has(task.id)}>
          {boxes && (
            <input
              type="checkbox"
              aria-label={`Select #${task.number}`}
              tabIndex={-1}
              checked={selected.has(task.id)}
              onChange={(event) => tick(index, event)}
            />
          )}
          <Cells task={task} />
        </div>
      ))}
    </div>
  );
}

const Cells = memo(function Cells({ task }: { task: Task }) {
  return (
    <>
      <InPlace task={task} change="status" tabIndex={-1}>
        <StatusIcon status={standingOf(task)} />
      </InPlace>
      <Link {...rowOf(task)} className="grow clip" title={whyWaiting(task)}>
        <span className="muted number">#{task.number}</span> {task.title}
        {whyWaiting(task) && <span className="muted small"> · {whyWaiting(task)}</span>}
      </Link>
      <span className="row-stage desktop">
        <Stage task={task} />
      </span>
      <InPlace task={task} change="priority" tabIndex={-1}>
        {isUrgent(task) ? (
          <Urgency task={task} />
        ) : (
          <span className="muted small on-hover desktop">{sentence(task.priority)}</span>
        )}
      </InPlace>
      <span className="row-agent desktop">
        <InPlace task={task} change="agent" tabIndex={-1}>
          <AgentName id={task.assigneeAgentId} plain />
        </InPlace>
      </span>
      <span className="row-end number desktop">{task.costUsd > 0 && usd(task.costUsd)}</span>
      <span className="row-end desktop">
        <Time at={task.updatedAt} />
      </span>
    </>
  );
});
