import type { Task } from '@company-agents/shared/contract/tasks';
import { useLocation } from 'wouter';
import { changesTo } from '../../api/changes-to.ts';
import { useAgents, useProjects } from '../../api/org.ts';
import { useCall, useGet } from '../../api/queries.ts';
import { FormButton } from '../../ui/actions.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Checkbox, MoneyField, SelectField, TextArea, TextField } from '../../ui/fields.tsx';
import { Form, type Values } from '../../ui/form.tsx';
import { sentence } from '../../ui/format.ts';
import { named } from '../names/names.tsx';

const PRIORITIES: Task['priority'][] = ['critical', 'high', 'medium', 'low'];

const fieldsOf = (values: Values) => ({
  title: values.text('title'),
  description: values.text('description'),
  assigneeAgentId: values.optional('assigneeAgentId'),
  priority: values.text('priority') as Task['priority'],
  projectId: values.optional('projectId'),
  budgetUsd: values.usd('budgetUsd'),
  keep: values.checked('keep'),
});

function TaskFields({ task }: { task: Partial<Task> }) {
  const agents = useAgents().data?.filter(
    ({ id, status }) => status !== 'terminated' || id === task.assigneeAgentId,
  );
  const projects = useProjects().data;
  const usual = useGet('companies.get', {}).data?.settings.taskBudgetUsd;
  return (
    <>
      <TextField label="Title" name="title" required defaultValue={task.title} />
      <TextArea
        label="Description"
        name="description"
        defaultValue={task.description}
        placeholder="What should be done, and how will you know that it is?"
      />
      <div className="fields">
        <SelectField
          label="Agent"
          name="assigneeAgentId"
          defaultValue={task.assigneeAgentId ?? ''}
          options={named(agents, 'Unassigned')}
        />
        <SelectField
          label="Priority"
          name="priority"
          defaultValue={task.priority ?? 'medium'}
          options={PRIORITIES.map((each) => [each, sentence(each)])}
        />
        <MoneyField
          label="Budget ($)"
          name="budgetUsd"
          amount={task.budgetUsd}
          placeholder={`The agent's, or ${usual?.toFixed(2) ?? '…'}`}
        />
      </div>
      {Boolean(projects?.length) && (
        <SelectField
          label="Project"
          name="projectId"
          defaultValue={task.projectId ?? ''}
          options={named(projects, 'None')}
        />
      )}
      <Checkbox label="Keep the workspace afterwards" name="keep" defaultChecked={task.keep} />
    </>
  );
}

export function NewTaskDialog({
  assigneeAgentId,
  parentId,
  onClose,
}: {
  assigneeAgentId?: string;
  parentId?: string;
  onClose(): void;
}) {
  const call = useCall();
  const [, navigate] = useLocation();
  const [only, another] = useAgents().data ?? [];
  async function create(values: Values) {
    const task = await call('tasks.create', { body: { id: values.id, parentId, ...fieldsOf(values) } });
    if (!parentId) navigate(`/tasks/${task.number}`);
  }
  return (
    <Dialog title={parentId ? 'New subtask' : 'New task'} onClose={onClose}>
      <Form submit="Create task" needs="tasks.create" onSubmit={create} onClose={onClose}>
        <TaskFields task={{ assigneeAgentId: assigneeAgentId ?? (another ? null : only?.id) }} />
      </Form>
    </Dialog>
  );
}

export function EditTask({ task }: { task: Task }) {
  const call = useCall();
  return (
    <FormButton
      label="Edit"
      title={`Edit task #${task.number}`}
      submit="Save"
      needs="tasks.update"
      onSubmit={(values) =>
        call('tasks.update', { taskId: task.id, body: changesTo(task, fieldsOf(values)) })
      }
    >
      <TaskFields task={task} />
    </FormButton>
  );
}
