import type { CostReport, Dimension } from '@company-agents/shared/contract/costs';
import { useState } from 'react';
import { useGet } from '../../api/queries.ts';
import { useLastDays } from '../../ui/days.ts';
import { Segments } from '../../ui/fields.tsx';
import { forecast, tokens, usd } from '../../ui/format.ts';
import { Page, Section, Stat } from '../../ui/layout.tsx';
import { Meter } from '../../ui/meter.tsx';
import { useParam } from '../../ui/params.ts';
import { Loaded, Nothing, Notice } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { SubjectName } from '../names/subject-name.tsx';
import { Caps } from './caps.tsx';
import { DailyChart } from './daily-chart.tsx';
import { InnerBudgets } from './inner-budgets.tsx';

const RANGES = { 7: '7 days', 30: '30 days', 90: '90 days' } as Record<string, string>;
const BY: Record<Dimension, string> = {
  agent: 'Agent',
  team: 'Team',
  task: 'Task',
  project: 'Project',
  client: 'Client',
  workflow: 'Workflow',
  model: 'Model',
  day: 'Day',
};

export function CostsPage() {
  const [range, setRange] = useParam('days', '30', RANGES);
  const days = useLastDays(Number(range));
  const daily = useGet('costs.report', days ? { query: { by: 'day', from: days[0] } } : false);
  return (
    <Page
      title="Costs"
      actions={<Segments label="Period" value={range} onChange={setRange} options={RANGES} />}
    >
      <Loaded query={daily}>
        {(report) => (
          <>
            <div className="card stats">
              <Stat
                label={`Last ${range} days`}
                value={usd(report.totalUsd)}
                note={`${tokens(report.usage)} tokens`}
              />
              <Stat
                label="This month"
                value={usd(report.monthUsd)}
                note={report.remainingUsd === null ? 'No company cap' : `${usd(report.remainingUsd)} left`}
              />
              <Stat label="Reserved" value={usd(report.reservedUsd)} note="Held for running work" />
              <Stat
                label="Forecast"
                value={forecast(report.forecastUsd)}
                note="By month's end, at this rate"
              />
            </div>
            {report.estimatedUsd > 0 && (
              <Notice tone="warn">
                {usd(report.estimatedUsd)} of this is a cautious estimate, for models with no known price.
                Give their prices in Settings.
              </Notice>
            )}
            <Section title="Spend by day">
              <div className="card padded">{days && <DailyChart days={days} rows={report.rows} />}</div>
            </Section>
          </>
        )}
      </Loaded>
      <Caps />
      <InnerBudgets />
      <Breakdown from={days?.[0]} />
    </Page>
  );
}

function Breakdown({ from }: { from: string | undefined }) {
  const [by, setBy] = useParam<Dimension>('by', 'agent', BY);
  const [limit, setLimit] = useState(15);
  const report = useGet('costs.report', from ? { query: { by, from, limit } } : false);
  const paged = { ...report, hasNextPage: report.data?.truncated, fetchNextPage: () => setLimit(limit * 4) };
  return (
    <Section
      title="Breakdown"
      actions={<Segments label="Break down by" value={by} onChange={setBy} options={BY} />}
    >
      <Loaded query={paged}>
        {(data) =>
          data.rows.length ? <Rows report={data} /> : <Nothing>Nothing was spent in this period.</Nothing>
        }
      </Loaded>
    </Section>
  );
}

function Rows({ report: { by, rows, totalUsd } }: { report: CostReport }) {
  return (
    <Table
      rows={rows}
      keyOf={({ key }) => key ?? ''}
      columns={[
        { head: BY[by], look: 'fill', cell: ({ key }) => <SubjectName kind={by} id={key} /> },
        {
          head: 'Share',
          look: 'desktop',
          cell: ({ spentUsd }) => (
            <div className="table-meter">
              <Meter spent={spentUsd} cap={totalUsd} share />
            </div>
          ),
        },
        { head: 'Tokens', look: 'end desktop', cell: ({ usage }) => tokens(usage) },
        { head: 'Reserved', look: 'end', cell: ({ reservedUsd }) => reservedUsd > 0 && usd(reservedUsd) },
        { head: 'Spent', look: 'end', cell: ({ spentUsd }) => usd(spentUsd) },
      ]}
    />
  );
}
