import { Link } from 'wouter';
import { useAll } from '../../api/queries.ts';
import { Page } from '../../ui/layout.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { ApplyWorkflow } from './apply.tsx';
import { Routines } from './routines.tsx';
import { WorkflowRuns } from './run-list.tsx';
import { Starts } from './triggers.tsx';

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
                    <span className="aside">{description}</span>
                  </>
                ),
              },
              {
                head: 'Starts',
                look: 'desktop',
                cell: ({ triggers }) => <Starts triggers={triggers} />,
              },
              { head: 'Steps', look: 'end', cell: ({ stepCount }) => stepCount },
              { head: 'Version', look: 'end desktop', cell: ({ version }) => version },
            ]}
          />
        )}
      </Loaded>
      <Routines />
      <WorkflowRuns />
    </Page>
  );
}
