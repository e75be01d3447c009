import type { Task } from '@company-agents/shared/contract/tasks';
import { useCall, useGet, usePages } from '../../api/queries.ts';
import { Action, Button, FormButton } from '../../ui/actions.tsx';
import { TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { Section } from '../../ui/layout.tsx';
import { overlay } from '../../ui/overlay.ts';
import { Loaded } from '../../ui/states.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { TaskLink } from '../names/names.tsx';
import { TaskRows } from './task-rows.tsx';

export function Subtasks({ task }: { task: Task }) {
  const subtasks = usePages('tasks.list', { query: { parentId: task.id } });
  const add = (
    <Button
      label="Add a subtask"
      icon="plus"
      look="quiet"
      needs="tasks.create"
      onClick={() => overlay.set({ is: 'new task', parentId: task.id })}
    />
  );
  return (
    <Section title="Subtasks" note={task.subtaskCount || 'None'} actions={add}>
      <Loaded query={subtasks} empty={null}>
        {(all) => <TaskRows tasks={all} />}
      </Loaded>
    </Section>
  );
}

export function Blockers({ task }: { task: Task }) {
  const call = useCall();
  const ids = task.blockedByTaskIds;
  const save = (blockedByTaskIds: string[]) =>
    call('tasks.update', { taskId: task.id, body: { blockedByTaskIds } });
  async function add(values: Values) {
    const blocker = await call('tasks.get', { taskId: values.text('number').trim().replace(/^#/, '') });
    await save([...new Set([...ids, blocker.id])]);
  }
  if (!ids.length && task.status !== 'todo' && task.status !== 'blocked') return null;
  return (
    <Section
      title="Waits for"
      note={ids.length ? '' : 'No other task'}
      actions={
        <FormButton
          label="Add"
          icon="plus"
          look="quiet"
          title="Wait for another task"
          submit="Add"
          needs="tasks.update"
          onSubmit={add}
        >
          <TextField
            label="Task number"
            name="number"
            required
            placeholder="#12"
            hint="This task starts only once that one is done."
          />
        </FormButton>
      }
    >
      {ids.length > 0 && (
        <ul className="card rows">
          {ids.map((id) => (
            <Blocker key={id} id={id} remove={() => save(ids.filter((each) => each !== id))} />
          ))}
        </ul>
      )}
    </Section>
  );
}

function Blocker({ id, remove }: { id: string; remove(): Promise<unknown> }) {
  const status = useGet('tasks.get', { taskId: id }).data?.status;
  return (
    <li className="row">
      {status && <StatusIcon status={status} />}
      <span className="grow clip">
        <TaskLink id={id} />
      </span>
      <Action label="Remove" look="quiet" needs="tasks.update" run={remove} />
    </li>
  );
}
