import type { Task } from '@company-agents/shared/contract/tasks';
import { Link } from 'wouter';
import { useCall } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';

interface Props {
  task: Task;
  onRetry?(): void;
}

export function TaskActions({ task, onRetry }: Props) {
  const { id: taskId, status, number } = task;
  const call = useCall();
  const open = status === 'todo' || status === 'in_progress' || status === 'blocked';
  const canRetry = !open || (status === 'blocked' && task.statusReason?.code !== 'blocker_unfinished');
  return (
    <>
      {status === 'failed' && <CloseTask task={task} />}
      {canRetry && <RetryTask task={task} onRetry={onRetry} />}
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

export function RetryTask({ task: { id: taskId, status, workflowRunId, finishedAt }, onRetry }: Props) {
  const call = useCall();
  // A step that has ended is done again only as part of its run.
  if (workflowRunId && finishedAt) {
    return (
      <Link className="button" href={`/workflows/runs/${workflowRunId}`}>
        Open the workflow run
      </Link>
    );
  }
  return (
    <Action
      label={status === 'done' ? 'Run again' : 'Retry'}
      needs="tasks.retry"
      run={() => call('tasks.retry', { taskId, body: {} }).then(onRetry)}
    />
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
