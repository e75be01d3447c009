import type { Task } from '@company-agents/shared/contract/tasks';
import { useCall } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';

export function TaskActions({
  task: { id: taskId, status, number },
  onRetry,
}: {
  task: Task;
  onRetry?(): void;
}) {
  const call = useCall();
  const open = status === 'todo' || status === 'in_progress' || status === 'blocked';
  return (
    <>
      {status !== 'todo' && status !== 'in_progress' && (
        <Action
          label={status === 'done' ? 'Run again' : 'Retry'}
          needs="tasks.retry"
          run={() => call('tasks.retry', { taskId, body: {} }).then(onRetry)}
        />
      )}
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
