import type { Agent } from '@company-agents/shared/contract/agents';
import { employed, useAgents, useTeams } from '../../api/org.ts';
import { useCall } from '../../api/queries.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { EditButton } from '../../ui/edit.tsx';
import { Checkbox, MoneyField, SelectField, TextArea, TextField } from '../../ui/fields.tsx';
import { Form, type Values } from '../../ui/form.tsx';
import { named } from '../names/names.tsx';
import { AdapterPicker } from './adapter-picker.tsx';

const PERMISSIONS: Record<keyof Agent['permissions'], string> = {
  canHireDirect: 'Hire agents below itself without asking',
  canSetSubordinateBudgets: 'Set the budgets of agents below itself',
  canAccessCompanySecrets: "Use the company's secrets",
};

const fieldsOf = (values: Values, agent?: Agent) => ({
  name: values.text('name'),
  role: values.optional('role') ?? 'general',
  title: values.text('title'),
  instructions: values.text('instructions'),
  capabilities: values.text('capabilities'),
  adapterType: values.optional('adapterType') ?? agent?.adapterType ?? '',
  adapterConfig: values.json('adapterConfig', 'The runtime configuration'),
  model: values.optional('model'),
  reportsTo: values.optional('reportsTo'),
  teamId: values.optional('teamId'),
  taskBudgetUsd: values.usd('taskBudgetUsd'),
  runtimeConfig: heartbeatOf(values, agent),
  policy: {
    ...agent?.policy,
    approvals: values.list('approvals'),
    // An empty list allows no tool, which an empty field cannot say, so it stands until tools are named.
    allowTools:
      values.optional('allowTools') || agent?.policy.allowTools?.length === 0
        ? values.list('allowTools')
        : null,
    denyTools: values.list('denyTools'),
  },
  permissions: Object.fromEntries(Object.keys(PERMISSIONS).map((name) => [name, values.checked(name)])),
});

function heartbeatOf(values: Values, agent?: Agent) {
  const intervalSec = values.seconds('intervalSec');
  return {
    schedule: {
      ...agent?.runtimeConfig.schedule,
      enabled: intervalSec !== null,
      ...(intervalSec !== null && { intervalSec }),
    },
    loop: values.optional('loop') && values.text('loop'),
  };
}

function AgentFields({ agent }: { agent: Partial<Agent> }) {
  const others = employed(useAgents().data).filter(({ id }) => id !== agent.id);
  const schedule = agent.runtimeConfig?.schedule;
  const config = Object.keys(agent.adapterConfig ?? {}).length
    ? JSON.stringify(agent.adapterConfig, null, 2)
    : '';
  return (
    <>
      <div className="fields">
        <TextField label="Name" name="name" required defaultValue={agent.name} />
        <TextField label="Role" name="role" defaultValue={agent.role} placeholder="engineer" />
      </div>
      <AdapterPicker current={agent.adapterType} />
      <TextArea
        label="Instructions"
        name="instructions"
        defaultValue={agent.instructions}
        placeholder="What it should know for every task."
      />
      <div className="fields">
        <SelectField
          label="Reports to"
          name="reportsTo"
          defaultValue={agent.reportsTo ?? ''}
          options={named(others, 'Nobody')}
        />
        <SelectField
          label="Team"
          name="teamId"
          defaultValue={agent.teamId ?? ''}
          options={named(useTeams().data, 'None')}
        />
      </div>
      <div className="fields">
        <MoneyField
          label="Budget per task ($)"
          name="taskBudgetUsd"
          amount={agent.taskBudgetUsd}
          placeholder="The company's"
        />
        {!agent.id && <MoneyField label="Daily cap ($)" name="dailyCapUsd" placeholder="None" />}
      </div>
      <Permissions agent={agent} />
      <details>
        <summary className="field-label">More</summary>
        <div className="stack more-fields">
          <div className="fields">
            <TextField label="Job title" name="title" defaultValue={agent.title} />
            <TextField
              label="Model"
              name="model"
              defaultValue={agent.model ?? ''}
              placeholder="The runtime's default"
            />
          </div>
          <TextArea
            label="Capabilities"
            name="capabilities"
            defaultValue={agent.capabilities}
            hint="What other agents read when they choose whom to delegate to."
          />
          <TextArea
            label="Standing instruction"
            name="loop"
            defaultValue={agent.runtimeConfig?.loop ?? ''}
            hint="What it does on a heartbeat, when no task is waiting."
          />
          <TextField
            label="Time between heartbeats"
            name="intervalSec"
            hint="Seconds, or with a unit, such as 5m or 2 hours."
            defaultValue={schedule?.enabled ? schedule.intervalSec : ''}
            placeholder="Off"
          />
          <TextArea
            label="Runtime configuration (JSON)"
            name="adapterConfig"
            code
            defaultValue={config}
            placeholder="{}"
          />
        </div>
      </details>
    </>
  );
}

function Permissions({ agent: { permissions, policy } }: { agent: Partial<Agent> }) {
  return (
    <details>
      <summary className="field-label">Permissions</summary>
      <div className="stack more-fields">
        {Object.entries(PERMISSIONS).map(([name, label]) => (
          <Checkbox
            key={name}
            label={label}
            name={name}
            defaultChecked={permissions?.[name as keyof typeof PERMISSIONS]}
          />
        ))}
        <TextField
          label="Actions that need approval"
          name="approvals"
          defaultValue={policy?.approvals.join(', ')}
          hint="Names, separated by commas."
        />
        <div className="fields">
          <TextField
            label="Allowed tools"
            name="allowTools"
            defaultValue={policy?.allowTools?.join(', ')}
            placeholder={policy?.allowTools?.length === 0 ? 'None' : 'All'}
          />
          <TextField
            label="Denied tools"
            name="denyTools"
            defaultValue={policy?.denyTools.join(', ')}
            placeholder="None"
          />
        </div>
      </div>
    </details>
  );
}

export function HireDialog({ reportsTo, onClose }: { reportsTo?: string; onClose(): void }) {
  const call = useCall();
  async function hire(values: Values) {
    const usd = values.usd('dailyCapUsd');
    const { id: scopeId } = await call('agents.create', { body: { id: values.id, ...fieldsOf(values) } });
    if (usd !== null) await call('budgets.set', { body: { scope: 'agent', scopeId, window: 'day', usd } });
  }
  return (
    <Dialog title="Hire an agent" onClose={onClose}>
      <Form submit="Hire" needs="agents.create" done="Hired." draft="hire" onClose={onClose} onSubmit={hire}>
        <AgentFields agent={{ reportsTo }} />
      </Form>
    </Dialog>
  );
}

export function EditAgent({ agent }: { agent: Agent }) {
  const call = useCall();
  return (
    <EditButton
      title="Edit the agent"
      record={agent}
      needs="agents.update"
      fieldsOf={(values, opened) => fieldsOf(values, opened)}
      read={() => call('agents.get', { agentId: agent.id })}
      save={(body) => call('agents.update', { agentId: agent.id, body })}
    >
      {(opened) => <AgentFields agent={opened} />}
    </EditButton>
  );
}
