import { Link } from 'wouter';
import { useAgents, useLiveRuns } from '../../api/org.ts';
import { useGet } from '../../api/queries.ts';
import { Button } from '../../ui/actions.tsx';
import { usd } from '../../ui/format.ts';
import { Page, Section, Split } from '../../ui/layout.tsx';
import { Meter } from '../../ui/meter.tsx';
import { overlay } from '../../ui/overlay.ts';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { Elapsed } from '../../ui/time.tsx';
import { Inbox } from '../inbox/inbox.tsx';
import { AgentName, TaskTitle } from '../names/names.tsx';
import { TaskRows } from '../tasks/task-rows.tsx';
import { FirstSteps } from './first-steps.tsx';
import { Spend } from './spend.tsx';

const MOST_RUNS = 12;

export function HomePage() {
  useAgents();
  const recent = useGet('tasks.list', { query: { limit: 8 } });
  return (
    <Page
      title="Home"
      actions={
        <Button
          label="New task"
          icon="plus"
          look="primary"
          needs="tasks.create"
          onClick={() => overlay.set({ is: 'new task' })}
        />
      }
    >
      <FirstSteps />
      <Split side={<Spend />}>
        <Inbox />
        <LiveRuns />
        <Section
          title="Latest tasks"
          actions={
            <Link href="/tasks" className="muted small">
              All tasks
            </Link>
          }
        >
          <Loaded query={recent} empty={<Nothing>No tasks yet.</Nothing>}>
            {(tasks) => <TaskRows tasks={tasks} />}
          </Loaded>
        </Section>
      </Split>
    </Page>
  );
}

function LiveRuns() {
  const runs = useLiveRuns();
  return (
    <Section
      title="Running now"
      note={runs.data?.length || ''}
      actions={
        <Link href="/runs" className="muted small">
          All runs
        </Link>
      }
    >
      <Loaded query={runs} empty={<Nothing>No agent is working, and waiting costs nothing.</Nothing>}>
        {(live) => (
          <div className="card rows">
            {live.slice(0, MOST_RUNS).map((run) => (
              <Link key={run.id} href={`/runs/${run.id}`} className="row">
                <StatusIcon status="running" />
                <span className="grow clip">
                  <TaskTitle id={run.taskId} />
                </span>
                <span className="row-agent desktop">
                  <AgentName id={run.agentId} plain />
                </span>
                <Meter spent={run.costUsd} cap={run.budgetUsd} />
                <span className="row-end number">{usd(run.costUsd)}</span>
                <span className="row-end desktop">
                  <Elapsed from={run.startedAt} to={null} />
                </span>
              </Link>
            ))}
          </div>
        )}
      </Loaded>
    </Section>
  );
}
