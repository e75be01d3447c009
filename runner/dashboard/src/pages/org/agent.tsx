import type { Agent } from '@company-agents/shared/contract/agents';
import { employed, useAgentStatus, useAgents } from '../../api/org.ts';
import { useCall, useGet, usePages } from '../../api/queries.ts';
import { Action, Button, FormButton } from '../../ui/actions.tsx';
import { duration, reasonText, usd } from '../../ui/format.ts';
import { Facts, Page, Section, Split } from '../../ui/layout.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { Meter } from '../../ui/meter.tsx';
import { overlay } from '../../ui/overlay.ts';
import { Loaded, Nothing, Notice, Unreadable } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { AgentName, Avatar, jobOf } from '../names/names.tsx';
import { SubjectName } from '../names/subject-name.tsx';
import { TaskRows } from '../tasks/task-rows.tsx';
import { AgentKeys, CommandTrust } from './access.tsx';
import { EditAgent } from './hire.tsx';

export function AgentPage({ params }: { params: { agentId: string } }) {
  const query = useGet('agents.get', params);
  const actions = query.data && query.data.status !== 'terminated' && <Actions agent={query.data} />;
  return (
    <Page title={query.data?.name ?? 'Agent'} parent={['Agents', '/agents']} actions={actions}>
      <Loaded query={query}>
        {(agent) => (
          <Split side={<Side agent={agent} />}>
            <div className="line">
              <Avatar id={agent.id} name={agent.name} large />
              <div className="grow">
                <h2 className="headline">{agent.name}</h2>
                <p className="muted">{[jobOf(agent), `@${agent.slug}`].filter(Boolean).join(' · ')}</p>
              </div>
            </div>
            <Unreadable record={agent} />
            {agent.statusReason && (
              <Notice tone={agent.status === 'error' ? 'bad' : 'warn'}>
                {reasonText(agent.statusReason)}
              </Notice>
            )}
            <CommandTrust agent={agent} />
            <Tasks agentId={agent.id} />
            <Prose title="Instructions" text={agent.instructions} />
            <Prose title="Capabilities" text={agent.capabilities} />
            <Prose title="Standing instruction" text={agent.runtimeConfig.loop} />
          </Split>
        )}
      </Loaded>
    </Page>
  );
}

function Actions({ agent }: { agent: Agent }) {
  const call = useCall();
  const agentId = agent.id;
  const stopped = agent.status === 'paused' || agent.status === 'error';
  return (
    <>
      <EditAgent agent={agent} />
      <Action
        label={stopped ? 'Resume' : 'Pause'}
        needs="agents.pause"
        run={() => call(stopped ? 'agents.resume' : 'agents.pause', { agentId })}
      />
      <Button
        label="Assign a task"
        look="primary"
        needs="tasks.create"
        onClick={() => overlay.set({ is: 'new task', assigneeAgentId: agentId })}
      />
    </>
  );
}

function Prose({ title, text }: { title: string; text: string | null }) {
  if (!text) return null;
  return (
    <Section title={title}>
      <div className="card padded">
        <Markdown text={text} />
      </div>
    </Section>
  );
}

function Tasks({ agentId }: { agentId: string }) {
  const tasks = usePages('tasks.list', { query: { assigneeAgentId: agentId } }, 10);
  return (
    <Section title="Tasks">
      <Loaded query={tasks} empty={<Nothing>It has been given no task yet.</Nothing>}>
        {(all) => <TaskRows tasks={all} />}
      </Loaded>
    </Section>
  );
}

function Side({ agent }: { agent: Agent }) {
  const call = useCall();
  const statusOf = useAgentStatus();
  const reports = employed(useAgents().data).filter(({ reportsTo }) => reportsTo === agent.id);
  const { schedule } = agent.runtimeConfig;
  const [spent, cap] = [agent.spentMonthlyCents / 100, agent.budgetMonthlyCents / 100];
  return (
    <>
      <div className="card padded stack">
        <Facts
          facts={{
            Status: <Status status={statusOf(agent)} />,
            Runtime: agent.adapterType,
            Model: agent.model,
            Team: agent.teamId && <SubjectName kind="team" id={agent.teamId} />,
            'Reports to': agent.reportsTo && <AgentName id={agent.reportsTo} />,
            Heartbeat:
              schedule.enabled && `Every ${duration(schedule.intervalSec * 1000).replace(/ 0\w$/, '')}`,
            'Asks before': agent.policy?.approvals.join(', '),
            'Per task': agent.taskBudgetUsd !== null && usd(agent.taskBudgetUsd),
            'This month': `${usd(spent)}${cap ? ` of ${usd(cap)}` : ''}`,
          }}
        />
        {cap > 0 && <Meter spent={spent} cap={cap} />}
      </div>
      {reports.length > 0 && (
        <Section title="Direct reports" note={reports.length}>
          <ul className="card rows">
            {reports.map((report) => (
              <li key={report.id} className="row">
                <span className="grow">
                  <AgentName id={report.id} />
                </span>
                <Status status={statusOf(report)} />
              </li>
            ))}
          </ul>
        </Section>
      )}
      <AgentKeys agent={agent} />
      {agent.status !== 'terminated' && (
        <div className="line">
          <Button
            label="Hire a report"
            needs="agents.create"
            onClick={() => overlay.set({ is: 'hire', reportsTo: agent.id })}
          />
          <FormButton
            label="Terminate"
            look="danger"
            title="Terminate this agent?"
            submit="Terminate for good"
            needs="agents.terminate"
            onSubmit={() => call('agents.terminate', { agentId: agent.id })}
          >
            <p>
              {agent.name} will never work again. Its history and costs stay. To stop it for a while, pause it
              instead.
            </p>
          </FormButton>
        </div>
      )}
    </>
  );
}
