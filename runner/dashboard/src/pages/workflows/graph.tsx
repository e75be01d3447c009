import { Icon } from '../../ui/icon.tsx';
import { lookOf, StatusIcon, statusName } from '../../ui/status.tsx';
import { AgentName } from '../names/names.tsx';

export interface GraphStep {
  name: string;
  /** Null for a gate. */
  agentId: string | null;
  /** The places of the steps that it waits for. */
  needs: number[];
  status?: string;
}

const [WIDTH, HEIGHT, GAP_X, GAP_Y, MARGIN] = [176, 58, 40, 16, 24];

/** Each step stands one column after the last that it needs, and each column is centred. */
function place(steps: GraphStep[]) {
  const depths: number[] = [];
  const depthOf = (index: number): number => {
    depths[index] ??= Math.max(-1, ...(steps[index]?.needs ?? []).map(depthOf)) + 1;
    return depths[index];
  };
  const columns = Map.groupBy(steps.keys(), depthOf);
  const rows = Math.max(...[...columns.values()].map(({ length }) => length));
  const spots = steps.map((_, index) => {
    const column = columns.get(depthOf(index)) ?? [];
    const row = column.indexOf(index) + (rows - column.length) / 2;
    return { left: MARGIN + depthOf(index) * (WIDTH + GAP_X), top: MARGIN + row * (HEIGHT + GAP_Y) };
  });
  const size = {
    width: columns.size * (WIDTH + GAP_X) - GAP_X + 2 * MARGIN,
    height: rows * (HEIGHT + GAP_Y) - GAP_Y + 2 * MARGIN,
  };
  return { spots, size };
}

export function Graph({ steps }: { steps: GraphStep[] }) {
  const { spots, size } = place(steps);
  function edge(from: number, to: number) {
    const [start, end] = [spots[from], spots[to]];
    if (!start || !end) return null;
    const [y1, y2, bend] = [start.top + HEIGHT / 2, end.top + HEIGHT / 2, end.left - GAP_X / 2];
    const path = `M${start.left + WIDTH} ${y1}H${end.left - GAP_X}C${bend} ${y1} ${bend} ${y2} ${end.left} ${y2}`;
    return <path key={`${from} ${to}`} d={path} data-passed={steps[from]?.status === 'done'} />;
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <div className="card graph" tabIndex={0}>
      <div className="graph-plane" style={size}>
        <svg className="graph-edges" {...size} aria-hidden="true">
          {steps.flatMap(({ needs }, to) => needs.map((from) => edge(from, to)))}
        </svg>
        <ol aria-label="Step graph">
          {steps.map(({ name, agentId, needs, status }, index) => (
            <li
              key={name}
              className="graph-step"
              data-tone={status && status !== 'pending' ? lookOf(status).tone : undefined}
              style={{ ...spots[index], width: WIDTH, height: HEIGHT }}
            >
              <span className="line">
                <strong className="grow clip" title={status ? `${name}: ${statusName(status)}` : name}>
                  {name}
                </strong>
                {status && <StatusIcon status={status === 'pending' ? 'todo' : status} />}
              </span>
              <span className="line muted small">
                {agentId ? (
                  <AgentName id={agentId} />
                ) : (
                  <>
                    <Icon name="shield" /> A person's gate
                  </>
                )}
              </span>
              {needs.length > 0 && (
                <span className="unseen">After {needs.map((each) => steps[each]?.name).join(', ')}</span>
              )}
            </li>
          ))}
        </ol>
      </div>
    </div>
  );
}
