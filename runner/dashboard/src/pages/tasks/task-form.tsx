import type { Task } from '@company-agents/shared/contract/tasks';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { byId, useAgents, useProjects } from '../../api/org.ts';
import { useCall, useCompanyId, useGet } from '../../api/queries.ts';
import { Composer } from '../../ui/composer.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { EditForm } from '../../ui/edit.tsx';
import { Checkbox, MoneyField, SelectField, TextField } from '../../ui/fields.tsx';
import { Form, type Values } from '../../ui/form.tsx';
import { sentence } from '../../ui/format.ts';
import { named } from '../names/names.tsx';
import { LIFTED, settingsIn, WorkFields, withSettings, withWork } from '../work/work-fields.tsx';
import { Attaching, type FilesToAttach, useFilesToAttach } from './attaching.tsx';

export const PRIORITIES: Task['priority'][] = ['critical', 'high', 'medium', 'low'];

const fieldsOf = (values: Values) => ({
  title: values.text('title'),
  description: values.text('description'),
  assigneeAgentId: values.optional('assigneeAgentId'),
  priority: values.text('priority') as Task['priority'],
  projectId: values.optional('projectId'),
  budgetUsd: values.usd('budgetUsd'),
  keep: values.checked('keep'),
  ...settingsIn(values),
});

function TaskFields({
  task,
  files,
}: {
  task: Partial<ReturnType<typeof withSettings<Task>>>;
  files?: FilesToAttach;
}) {
  const [projectId, setProjectId] = useState(task.projectId);
  const agents = useAgents().data?.filter(
    ({ id, status }) => status !== 'terminated' || id === task.assigneeAgentId,
  );
  const projects = useProjects().data;
  const usual = useGet('companies.get', {}).data?.settings.taskBudgetUsd;
  // A review, a reply and a step take their repository from what they are part of.
  const hasNoSay = task.work?.readOnly || (task.workflowRunId && !task.parentId && !task.work?.own);
  return (
    <>
      <TextField label="Title" name="title" required defaultValue={task.title} />
      <Attaching files={files}>
        <Composer
          label="Description"
          name="description"
          defaultValue={task.description}
          placeholder="What should be done, and how will you know that it is?"
        />
      </Attaching>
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
      {Boolean(projects?.length || task.projectId) && (
        <SelectField
          label="Project"
          name="projectId"
          onInput={({ currentTarget }) => setProjectId(currentTarget.value)}
          defaultValue={task.projectId ?? ''}
          options={named(projects, 'None')}
        />
      )}
      {!hasNoSay && (
        <WorkFields
          given={task}
          inherited={task.work?.into ? null : byId(projects).get(projectId ?? '')?.work}
        />
      )}
      {task.work && !hasNoSay && task.status === 'in_progress' && (
        <p className="muted small">
          A change to the project or to these settings stops its run and starts another.
        </p>
      )}
      <Checkbox label="Keep the workspace afterwards" name="keep" defaultChecked={task.keep} />
    </>
  );
}

export function NewTaskDialog({
  assigneeAgentId,
  projectId,
  parentId,
  onClose,
}: {
  assigneeAgentId?: string;
  projectId?: string;
  parentId?: string;
  onClose(): void;
}) {
  const call = useCall();
  const companyId = useCompanyId();
  const draft = `new task ${parentId ?? companyId}`;
  const files = useFilesToAttach(draft);
  const [, navigate] = useLocation();
  const [only, another] = useAgents().data ?? [];
  async function create(values: Values) {
    const fields = withWork(fieldsOf(values), 'new');
    const attachmentIds = await files.upload(values.id);
    const task = await call('tasks.create', { body: { id: values.id, parentId, attachmentIds, ...fields } });
    files.clear();
    if (!parentId) navigate(`/tasks/${task.number}`);
  }
  return (
    <Dialog title={parentId ? 'New subtask' : 'New task'} onClose={onClose}>
      <Form submit="Create task" needs="tasks.create" draft={draft} onSubmit={create} onClose={onClose}>
        <TaskFields
          files={files}
          task={{ projectId, assigneeAgentId: assigneeAgentId ?? (another ? null : only?.id) }}
        />
      </Form>
    </Dialog>
  );
}

export function EditTaskDialog({ task, onClose }: { task: Task; onClose(): void }) {
  const call = useCall();
  const projects = useProjects();
  /** A task with no repository is shown no settings, so only its project tells that it does without one. */
  function editable(each: Task) {
    const lifted =
      !each.work && !each.workflowRunId && byId(projects.data).get(each.projectId ?? '')?.hasRepository;
    return { ...withSettings(each), ...(lifted && { repository: LIFTED }) };
  }
  if (projects.isPending) return null;
  return (
    <Dialog title={`Edit task #${task.number}`} onClose={onClose}>
      <EditForm
        record={editable(task)}
        needs="tasks.update"
        fieldsOf={fieldsOf}
        read={() => call('tasks.get', { taskId: task.id }).then(editable)}
        save={(changes) => call('tasks.update', { taskId: task.id, body: withWork(changes, 'changed') })}
        onClose={onClose}
      >
        {(opened) => <TaskFields task={opened} />}
      </EditForm>
    </Dialog>
  );
}
