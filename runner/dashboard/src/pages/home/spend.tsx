import { Link } from 'wouter';
import { employed, useAgentStatus, useAgents, useRunners } from '../../api/org.ts';
import { useGet } from '../../api/queries.ts';
import { useLastDays } from '../../ui/days.ts';
import { forecast, plural, usd } from '../../ui/format.ts';
import { Facts, Section } from '../../ui/layout.tsx';
import { Meter } from '../../ui/meter.tsx';
import { Loaded } from '../../ui/states.tsx';
import { DailyChart } from '../costs/daily-chart.tsx';
import { AgentName } from '../names/names.tsx';

export function Spend() {
  const days = useLastDays(14);
  const report = useGet('costs.report', days ? { query: { by: 'day', from: days[0] } } : false);
  const byAgent = useGet(
    'costs.report',
    days ? { query: { by: 'agent', from: days[0], limit: 5 } } : false,
  ).data;
  const top = byAgent?.rows.filter(({ spentUsd }) => spentUsd > 0) ?? [];
  const cap =
    useGet('budgets.list', {}).data?.find(({ scope, window }) => scope === 'company' && window === 'month')
      ?.usd.cap ?? null;
  return (
    <>
      <Section
        title="This month"
        actions={
          <Link href="/costs" className="muted small">
            Costs
          </Link>
        }
      >
        <Loaded query={report}>
          {({ monthUsd, forecastUsd, reservedUsd, rows }) => (
            <div className="card padded stack">
              <p>
                <span className="stat-value number">{usd(monthUsd)}</span>{' '}
                <span className="muted">{cap === null ? 'with no cap' : `of ${usd(cap)}`}</span>
              </p>
              {cap !== null && <Meter spent={monthUsd} reserved={reservedUsd} cap={cap} />}
              <p className="line muted small">
                <span className="grow">{usd(reservedUsd)} reserved</span>
                <span className="toned" data-tone={cap !== null && forecastUsd > cap ? 'warn' : 'plain'}>
                  Forecast {forecast(forecastUsd)}
                </span>
              </p>
              {days && rows.length > 1 && <DailyChart days={days} rows={rows} small />}
            </div>
          )}
        </Loaded>
      </Section>
      {top.length > 0 && (
        <Section title="Top spenders" note="last 14 days">
          <ul className="card rows">
            {top.map(({ key, spentUsd }) => (
              <li key={key} className="row">
                <span className="grow">
                  <AgentName id={key} />
                </span>
                <span className="number">{usd(spentUsd)}</span>
              </li>
            ))}
          </ul>
        </Section>
      )}
      <Capacity />
    </>
  );
}

function Capacity() {
  const statusOf = useAgentStatus();
  const agents = useAgents().data;
  const runners = useRunners().data;
  if (!agents || !runners) return null;
  const working = employed(agents).filter((agent) => statusOf(agent) === 'running');
  const online = runners.filter((runner) => runner.online);
  const sum = (field: 'slots' | 'activeRuns') => online.reduce((total, runner) => total + runner[field], 0);
  return (
    <Section title="Capacity">
      <div className="card padded">
        <Facts
          facts={{
            Agents: (
              <Link href="/agents">
                {working.length} of {employed(agents).length} working
              </Link>
            ),
            Machines: (
              <Link href="/machines">
                {online.length} of {runners.length} online
              </Link>
            ),
            Slots: `${plural(Math.max(0, sum('slots') - sum('activeRuns')), 'slot')} free`,
          }}
        />
      </div>
    </Section>
  );
}
