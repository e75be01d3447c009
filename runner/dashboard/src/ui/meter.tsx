import { usd } from './format.ts';

/** Where the runner starts to warn an agent. */
const SOFT_LIMIT = 0.8;

/** Spending against a cap. What running work has reserved follows it, paler. */
export function Meter({
  spent,
  reserved = 0,
  cap,
  share,
}: {
  spent: number;
  reserved?: number;
  cap: number;
  share?: boolean;
}) {
  const used = cap > 0 ? spent / cap : share ? 0 : 1;
  const tone = share || used < SOFT_LIMIT ? 'info' : used < 1 ? 'warn' : 'bad';
  const percent = (part: number) => `${Math.min(100, part * 100)}%`;
  const label = `${usd(spent)} spent${reserved ? ` and ${usd(reserved)} reserved` : ''} of ${usd(cap)}`;
  return (
    <div className="meter" data-tone={tone} role="img" aria-label={label} title={label}>
      <div className="meter-spent" style={{ width: percent(used), flex: 'none' }} />
      <div className="meter-reserved" style={{ width: percent(cap > 0 ? reserved / cap : 0) }} />
    </div>
  );
}
