import type { Task } from '@company-agents/shared/contract/tasks';
import { Link } from 'wouter';
import { useCall } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';

interface Props {
  task: Task;
  onRetry?(): void;
}

/** A retry changes nothing while its blocker is unfinished, or its money is spent. */
const HELD = [
  'blocker_unfinished',
  'budget_company',
  'budget_team',
  'budget_agent',
  'budget_workflow',
  'budget_task',
];

export const canRetry = ({ status, statusReason, finishedAt, workflowRunId }: Task) =>
  finishedAt ? !workflowRunId : status === 'blocked' && !HELD.includes(statusReason?.code ?? '');

export function TaskActions({ task, onRetry }: Props) {
  const { id: taskId, status, number } = task;
  const call = useCall();
  const open = status === 'todo' || status === 'in_progress' || status === 'blocked';
  return (
    <>
      {status === 'failed' && <CloseTask task={task} />}
      <StartAfresh reason={task.statusReason} taskId={taskId} workflowRunId={task.workflowRunId} />
      <RetryTask task={task} onRetry={onRetry} />
      {open && (
        <FormButton
          label="Cancel task"
          look="danger"
          title={`Cancel task #${number}?`}
          submit="Stop and cancel"
          needs="tasks.cancel"
          onSubmit={() => call('tasks.cancel', { taskId })}
        >
          <p>
            Its run, if it has one, is stopped. What it has spent stays booked, and you can retry it later.
          </p>
        </FormButton>
      )}
    </>
  );
}

export function RetryTask({ task, onRetry }: Props) {
  const { id: taskId, status, workflowRunId, finishedAt } = task;
  const call = useCall();
  // A step that has ended is done again only as part of its run.
  if (workflowRunId && finishedAt) {
    return (
      <Link className="button" href={`/workflows/runs/${workflowRunId}`}>
        Open the workflow run
      </Link>
    );
  }
  if (!canRetry(task)) return null;
  return (
    <Action
      label={status === 'done' ? 'Run again' : 'Retry'}
      needs="tasks.retry"
      run={() => call('tasks.retry', { taskId, body: {} }).then(onRetry)}
    />
  );
}

/** Offered when work is held by a workspace on a machine that cannot go on with it. The reason says what to retry. */
export function StartAfresh({
  reason,
  taskId,
  workflowRunId,
}: {
  reason: Task['statusReason'];
  taskId?: string;
  workflowRunId: string | null;
}) {
  const call = useCall();
  const [, noun] = reason?.message.match(/company-agents (task|workflow) retry \w+ --fresh$/) ?? [];
  if (!noun || (noun === 'task' && !taskId)) return null;
  const body = { fresh: true };
  const retry = () =>
    noun === 'task'
      ? call('tasks.retry', { taskId: taskId ?? '', body })
      : call('workflowRuns.retry', { workflowRunId: workflowRunId ?? '', body });
  return (
    <FormButton
      label="Start afresh"
      title="Start afresh on another machine?"
      submit="Start afresh"
      needs="tasks.retry"
      onSubmit={retry}
    >
      <p>
        The {noun === 'task' ? 'task' : 'workflow run'} gives up its workspace, so any machine can take it.
        Work that is only in that workspace is done again, and paid for again.
      </p>
    </FormButton>
  );
}

/** Takes a task out of the inbox. That cancels one that is blocked, so the button then says so. */
export function CloseTask({ task: { id: taskId, status, closedAt } }: Props) {
  const call = useCall();
  if (closedAt) return null;
  return (
    <Action
      label={status === 'failed' ? 'Close' : 'Cancel and close'}
      look="quiet"
      needs="tasks.close"
      run={() => call('tasks.close', { taskId })}
    />
  );
}
