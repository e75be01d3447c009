import type { CostReport, Dimension } from '@company-agents/shared/contract/costs';
import { useState } from 'react';
import { useCall, useGet } from '../../api/queries.ts';
import { Action } from '../../ui/actions.tsx';
import { daysOf, monthName, monthsUpTo, useLastDays } from '../../ui/days.ts';
import { Filter, Segments } from '../../ui/fields.tsx';
import { forecast, tokens, usd } from '../../ui/format.ts';
import { Page, Section, Stat } from '../../ui/layout.tsx';
import { Meter } from '../../ui/meter.tsx';
import { useParam } from '../../ui/params.ts';
import { Loaded, Nothing, Notice } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { SubjectName } from '../names/subject-name.tsx';
import { Caps } from './caps.tsx';
import { DailyChart } from './daily-chart.tsx';
import { downloadCosts } from './export.ts';
import { InnerBudgets } from './inner-budgets.tsx';

const RANGES = { 7: 'Last 7 days', 30: 'Last 30 days', 90: 'Last 90 days' } as Record<string, string>;
const MONTHS = 13;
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
  const [given, setMonth] = useParam('month', '');
  const month = /^\d{4}-(0[1-9]|1[0-2])$/.test(given) ? given : '';
  const lastDays = useLastDays(Number(range));
  const days = month ? daysOf(month) : lastDays;
  const period = days && { from: days[0], to: days.at(-1) };
  const daily = useGet('costs.report', period ? { query: { by: 'day', ...period } } : false);
  const months = new Set([
    ...(lastDays ? monthsUpTo(lastDays.at(-1) ?? '', MONTHS) : []),
    ...(month ? [month] : []),
  ]);
  function choose(next: string): void {
    setMonth(next in RANGES ? '' : next);
    if (next in RANGES) setRange(next);
  }
  const periods = [...Object.entries(RANGES), ...[...months].map((each) => [each, monthName(each)] as const)];
  return (
    <Page
      title="Costs"
      actions={<Filter label="Period" value={month || range} onChange={choose} options={periods} />}
    >
      <Loaded query={daily}>
        {(report) => (
          <>
            <div className="card stats">
              <Stat
                label={month ? monthName(month) : `Last ${range} days`}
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
      <Breakdown period={period} />
    </Page>
  );
}

function Breakdown({ period }: { period: { from?: string; to?: string } | undefined }) {
  const call = useCall();
  const [by, setBy] = useParam<Dimension>('by', 'agent', BY);
  const [limit, setLimit] = useState(15);
  const report = useGet('costs.report', period ? { query: { by, ...period, limit } } : false);
  const paged = { ...report, hasNextPage: report.data?.truncated, fetchNextPage: () => setLimit(limit * 4) };
  return (
    <Section
      title="Breakdown"
      actions={
        <>
          <Segments label="Break down by" value={by} onChange={setBy} options={BY} />
          <Action label="Download CSV" run={() => downloadCosts(call, { by, ...period })} />
        </>
      }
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
