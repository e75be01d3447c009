import type { WorkflowRun } from '@company-agents/shared/contract/workflow-runs';
import { Link } from 'wouter';
import { useAll, usePages } from '../../api/queries.ts';
import { plural, sentence, shortId, usd } from '../../ui/format.ts';
import { Page, Section } from '../../ui/layout.tsx';
import { Empty, Loaded, Nothing } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Table } from '../../ui/table.tsx';
import { Time } from '../../ui/time.tsx';
import { ApplyWorkflow } from './apply.tsx';
import { describeTrigger } from './triggers.tsx';

export function WorkflowsPage() {
  const empty = (
    <Empty icon="workflow" title="No workflows yet">
      A workflow chains agents' steps and people's gates, and starts on a schedule, on a webhook or by hand.
    </Empty>
  );
  return (
    <Page title="Workflows" actions={<ApplyWorkflow />}>
      <Loaded query={useAll('workflows.list', {})} empty={empty}>
        {(rows) => (
          <Table
            rows={rows}
            columns={[
              {
                head: 'Workflow',
                look: 'fill',
                cell: ({ id, name, description }) => (
                  <>
                    <Link href={`/workflows/${id}`} className="item-title">
                      {name}
                    </Link>{' '}
                    <span className="muted">{description}</span>
                  </>
                ),
              },
              {
                head: 'Starts',
                look: 'desktop',
                cell: ({ triggers }) => (
                  <span className="muted">
                    {triggers.length > 2
                      ? plural(triggers.length, 'trigger')
                      : triggers.map(describeTrigger).join(', ') || 'By hand'}
                  </span>
                ),
              },
              { head: 'Steps', look: 'end', cell: ({ stepCount }) => stepCount },
              { head: 'Version', look: 'end desktop', cell: ({ version }) => version },
            ]}
          />
        )}
      </Loaded>
      <WorkflowRuns />
    </Page>
  );
}

export const runName = ({ workflowId, workflowName }: WorkflowRun) =>
  workflowName ?? (workflowId ? 'A removed workflow' : 'A routine');

export function WorkflowRuns({ workflowId }: { workflowId?: string }) {
  const runs = usePages('workflowRuns.list', { query: { workflowId } }, 15);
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
                cell: ({ source }) => (source === 'api' ? 'API' : sentence(source)),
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
