import type { Run, RunStatus } from '@company-agents/shared/contract/runs';
import { Link } from 'wouter';
import { usePages } from '../../api/queries.ts';
import { Segments } from '../../ui/fields.tsx';
import { usd } from '../../ui/format.ts';
import { Page } from '../../ui/layout.tsx';
import { useParam } from '../../ui/params.ts';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Table } from '../../ui/table.tsx';
import { Elapsed, Time } from '../../ui/time.tsx';
import { AgentName, MachineName, TaskTitle } from '../names/names.tsx';

const SHOWN = { all: 'All', running: 'Running', succeeded: 'Succeeded', failed: 'Failed' };

export function RunsPage() {
  const [shown, setShown] = useParam<keyof typeof SHOWN>('status', 'all', SHOWN);
  const status: RunStatus | undefined = shown === 'all' ? undefined : shown;
  const runs = usePages('runs.list', { query: { status } }, 25);
  const empty = (
    <Empty icon="play" title={status ? `No ${status} runs` : 'No runs yet'}>
      A run is one attempt at a task, by one agent on one machine.
    </Empty>
  );
  return (
    <Page
      title="Runs"
      actions={<Segments label="Status" value={shown} onChange={setShown} options={SHOWN} />}
    >
      <Loaded query={runs} empty={empty}>
        {(rows) => <RunTable runs={rows} />}
      </Loaded>
    </Page>
  );
}

function RunTable({ runs }: { runs: Run[] }) {
  return (
    <Table
      rows={runs}
      columns={[
        {
          head: 'Task',
          look: 'fill',
          cell: ({ id, taskId }) => (
            <Link href={`/runs/${id}`}>
              <TaskTitle id={taskId} />
            </Link>
          ),
        },
        { head: 'Status', cell: ({ status }) => <Status status={status} /> },
        { head: 'Agent', look: 'desktop', cell: ({ agentId }) => <AgentName id={agentId} /> },
        { head: 'Machine', look: 'desktop', cell: ({ runnerId }) => <MachineName id={runnerId} /> },
        { head: 'Cost', look: 'end', cell: ({ costUsd }) => usd(costUsd) },
        {
          head: 'Took',
          look: 'end desktop',
          cell: ({ startedAt, endedAt }) => <Elapsed from={startedAt} to={endedAt} />,
        },
        { head: 'Started', look: 'end desktop', cell: ({ startedAt }) => <Time at={startedAt} /> },
      ]}
    />
  );
}
