import type { Run } from '@company-agents/shared/contract/runs';
import { memo, useLayoutEffect, useRef, useState } from 'react';
import { useMachine } from '../../api/org.ts';
import { plural } from '../../ui/format.ts';
import { Markdown } from '../../ui/markdown.tsx';
import { Loaded, Nothing, Notice, Skeleton } from '../../ui/states.tsx';
import { MachineName } from '../names/names.tsx';
import { type Line, useLog } from './log.ts';
import { Coloured, ToolCall } from './terminal.tsx';

const LINES_AT_A_TIME = 300;
const NEAR_THE_END_PX = 40;
/** The log has one for each model call. The run's page has their sum. */
const COST_LINE = /^Cost: /;

interface Props {
  run: Run;
  raw?: boolean;
}

export function Transcript({ run, raw }: Props) {
  const machine = useMachine().data;
  if (!machine) return <Skeleton />;
  if (machine.id === run.runnerId) return <LocalTranscript run={run} raw={raw} />;
  return (
    <Notice icon="lock">
      The log of this run is on another machine,{' '}
      <strong>
        <MachineName id={run.runnerId} />
      </strong>
      , and never leaves it. Open this page there to read it.
    </Notice>
  );
}

function LocalTranscript({ run, raw = false }: Props) {
  const log = useLog(run.id);
  const wanted = ({ stream, text }: Line) =>
    // A check has no transcript besides its command's own output.
    Boolean(run.stage) ||
    stream === 'stderr' ||
    ((stream === 'stdout') === raw && !(stream === 'system' && COST_LINE.test(text)));
  return (
    <Loaded
      query={{ ...log, data: log.data?.filter(wanted) }}
      empty={<Nothing>Nothing has been written.</Nothing>}
    >
      {(lines) => <Lines lines={lines} live={run.status === 'running'} />}
    </Loaded>
  );
}

/** Stays at the end as lines arrive, unless the reader has scrolled away. */
function Lines({ lines, live }: { lines: Line[]; live: boolean }) {
  const frame = useRef<HTMLDivElement>(null);
  const following = useRef(true);
  const [shown, setShown] = useState(LINES_AT_A_TIME);
  useLayoutEffect(() => {
    if (following.current) frame.current?.scrollTo(0, frame.current.scrollHeight);
  });
  return (
    <div
      ref={frame}
      className="card transcript"
      role="log"
      aria-label="Transcript"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
      tabIndex={0}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        following.current = scrollHeight - scrollTop - clientHeight < NEAR_THE_END_PX;
      }}
    >
      {lines.length > shown && (
        <button type="button" className="more" onClick={() => setShown(shown * 3)}>
          Show more of the {plural(lines.length - shown, 'earlier line')}
        </button>
      )}
      {lines.slice(-shown).map((line) => (
        <Entry key={line.index} line={line} />
      ))}
      {live && (
        <div className="entry">
          <span className="entry-time desktop" />
          <span className="line muted small">
            <span className="dot pulse" data-tone="info" /> Working…
          </span>
        </div>
      )}
    </div>
  );
}

const Entry = memo(function Entry({ line: { at, stream, text } }: { line: Line }) {
  return (
    <div className="entry">
      <time className="entry-time muted number desktop">
        {at && new Date(at).toLocaleTimeString('en-GB')}
      </time>
      <div className="grow">
        {stream === 'agent' && <Markdown text={text} />}
        {stream === 'tool' && <ToolCall text={text} />}
        {stream === 'system' && <p className="muted small">{text}</p>}
        {(stream === 'stdout' || stream === 'stderr') && <Coloured text={text} />}
      </div>
    </div>
  );
});
