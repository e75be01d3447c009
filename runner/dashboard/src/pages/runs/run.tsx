import { describeMetering } from '@company-agents/shared/contract/metering';
import type { Run } from '@company-agents/shared/contract/runs';
import { useLocation } from 'wouter';
import { useMachine } from '../../api/org.ts';
import { useGet } from '../../api/queries.ts';
import { Segments } from '../../ui/fields.tsx';
import { compact, sentence, shortId, usd } from '../../ui/format.ts';
import { Facts, Page, Section, Split } from '../../ui/layout.tsx';
import { Meter } from '../../ui/meter.tsx';
import { useParam } from '../../ui/params.ts';
import { Loaded, Notice, Skeleton } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Elapsed, Time } from '../../ui/time.tsx';
import { TaskActions } from '../inbox/task-actions.tsx';
import { AgentName, MachineName, TaskLink } from '../names/names.tsx';
import { Checkpoints } from './checkpoints.tsx';
import { Diff } from './diff.tsx';
import { Transcript } from './transcript.tsx';

const VIEWS = { transcript: 'Transcript', raw: 'Raw output', diff: 'Diff' };

export function RunPage({ params }: { params: { runId: string } }) {
  const [, navigate] = useLocation();
  const query = useGet('runs.get', params);
  const task = useGet('tasks.get', query.data ? { taskId: query.data.taskId } : false).data;
  const machine = useMachine().data;
  // An earlier run's page must not offer to cancel a later one.
  const actions = task && task.lastRunId === query.data?.id && (
    <TaskActions task={task} onRetry={() => navigate(`/tasks/${task.number}`)} />
  );
  return (
    <Page title={`Run ${shortId(params.runId)}`} parent={['Runs', '/runs']} actions={actions}>
      <Loaded query={query}>
        {(run) => (
          <Split side={<Side run={run} local={machine?.id === run.runnerId} />}>
            <h2 className="headline">
              <TaskLink id={run.taskId} />
            </h2>
            <div className="line unsplit">
              <Status status={run.status} />
              <span className="grow">
                <Meter spent={run.costUsd} cap={run.budgetUsd} />
              </span>
              <span className="number">{usd(run.costUsd)}</span>
            </div>
            {run.error && <Notice tone={run.status === 'failed' ? 'bad' : 'warn'}>{run.error}</Notice>}
            {!machine ? (
              <Skeleton />
            ) : machine.id === run.runnerId ? (
              <Local run={run} />
            ) : (
              <Remote run={run} />
            )}
          </Split>
        )}
      </Loaded>
    </Page>
  );
}

function Local({ run }: { run: Run }) {
  const [view, setView] = useParam<keyof typeof VIEWS>('view', 'transcript', VIEWS);
  return (
    <div className="stack">
      <div>
        <Segments label="View" value={view} onChange={setView} options={VIEWS} />
      </div>
      {view === 'diff' ? <Diff run={run} /> : <Transcript run={run} raw={view === 'raw'} />}
    </div>
  );
}

function Remote({ run }: { run: Run }) {
  return (
    <>
      <Transcript run={run} />
      <Checkpoints runId={run.id} />
    </>
  );
}

function Side({ run, local }: { run: Run; local: boolean }) {
  const { usage } = run;
  return (
    <>
      <div className="card padded">
        <Facts
          facts={{
            Status: <Status status={run.status} />,
            Outcome: run.outcome && run.outcome !== 'completed' && sentence(run.outcome),
            Agent: <AgentName id={run.agentId} />,
            Machine: <MachineName id={run.runnerId} />,
            Started: <Time at={run.startedAt} />,
            Duration: <Elapsed from={run.startedAt} to={run.endedAt} />,
          }}
        />
      </div>
      <Section title="Cost">
        <div className="card padded stack">
          <p>
            <span className="stat-value number">{usd(run.costUsd)}</span>{' '}
            <span className="muted">of {usd(run.budgetUsd)}</span>
          </p>
          <Meter spent={run.costUsd} cap={run.budgetUsd} />
          <p className="muted small">
            Tokens: {compact(usage.inputTokens)} in, {compact(usage.outputTokens)} out. Cache:{' '}
            {compact(usage.cacheReadTokens)} read, {compact(usage.cacheWriteTokens)} written.
          </p>
          <p className="muted small">{describeMetering(run.meteringReason)}</p>
        </div>
      </Section>
      {local && <Checkpoints runId={run.id} />}
    </>
  );
}
