import type { WorkflowRun } from '@company-agents/shared/contract/workflow-runs';
import { Link } from 'wouter';
import { useAll, usePages } from '../../api/queries.ts';
import { sentence, shortId, usd } from '../../ui/format.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Table } from '../../ui/table.tsx';
import { Time } from '../../ui/time.tsx';

export const sourceName = ({ source }: WorkflowRun) => (source === 'api' ? 'API' : sentence(source));

/** Names a run for the workflow or routine that it is of. */
export function useRunName(): (run: WorkflowRun) => string {
  const routines = useAll('routines.list', {}).data;
  return ({ workflowId, workflowName, routineId }) =>
    workflowName ??
    (workflowId
      ? 'A removed workflow'
      : (routines?.find(({ id }) => id === routineId)?.title ?? 'A routine'));
}

export function WorkflowRuns(query: { workflowId?: string; routineId?: string }) {
  const runName = useRunName();
  const runs = usePages('workflowRuns.list', { query }, 15);
  return (
    <Section title="Runs">
      <Loaded query={runs} empty={<Nothing>Nothing has run yet.</Nothing>}>
        {(rows) => (
          <Table
            rows={rows}
            columns={[
              {
                head: 'Run',
                look: 'fill',
                cell: (run) => (
                  <Link href={`/workflows/runs/${run.id}`}>
                    {runName(run)} <code className="muted">{shortId(run.id)}</code>
                  </Link>
                ),
              },
              { head: 'Status', cell: ({ status }) => <Status status={status} /> },
              {
                head: 'Steps done',
                look: 'end desktop',
                cell: ({ steps }) =>
                  `${steps.filter(({ status }) => status === 'done').length} of ${steps.length}`,
              },
              {
                head: 'Source',
                look: 'desktop',
                cell: sourceName,
              },
              { head: 'Cost', look: 'end', cell: ({ costUsd }) => usd(costUsd) },
              { head: 'Started', look: 'end desktop', cell: ({ createdAt }) => <Time at={createdAt} /> },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
