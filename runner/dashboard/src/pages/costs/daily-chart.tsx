import type { CostReport } from '@company-agents/shared/contract/costs';
import { useState } from 'react';
import { dayName } from '../../ui/days.ts';
import { usd } from '../../ui/format.ts';

/** The next round number at or above `value`. */
function roundUp(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value));
  return ([1, 1.2, 1.6, 2, 3, 4, 5, 6, 8].find((step) => step * unit >= value) ?? 10) * unit;
}

export function DailyChart({
  days,
  rows,
  small,
}: {
  days: string[];
  rows: CostReport['rows'];
  small?: boolean;
}) {
  const [pointed, setPointed] = useState<string>();
  const spent = new Map(rows.map(({ key, spentUsd }) => [key, spentUsd]));
  const spentOn = (day: string) => spent.get(day) ?? 0;
  const most = Math.max(...days.map(spentOn));
  const top = roundUp(most || 1);
  return (
    <div
      className={small ? 'chart small-chart' : 'chart'}
      role="img"
      aria-label={`Spend on each of the last ${days.length} days. The most was ${usd(most)}.`}
    >
      {!small && (
        <div className="chart-scale muted small number">
          <span>{usd(top)}</span>
          <span>{usd(top / 2)}</span>
          <span>$0</span>
        </div>
      )}
      <div className="chart-bars" onPointerLeave={() => setPointed(undefined)}>
        {days.map((day) => (
          <div key={day} className="chart-day" onPointerEnter={() => setPointed(day)}>
            <div className="chart-bar" style={{ height: `${(spentOn(day) / top) * 100}%` }} />
          </div>
        ))}
      </div>
      <div className="chart-days muted small number">
        <span>{dayName(days[0])}</span>
        {pointed && (
          <strong>
            {dayName(pointed)}: {usd(spentOn(pointed))}
          </strong>
        )}
        <span>{dayName(days.at(-1))}</span>
      </div>
    </div>
  );
}
