import type { Run } from '@company-agents/shared/contract/runs';
import { memo, useLayoutEffect, useRef, useState } from 'react';
import { plural } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';
import { type Line, useLog } from './log.ts';

const LINES_AT_A_TIME = 300;
const NEAR_THE_END_PX = 40;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes start with one
const COLOUR_CODES = /\u001b\[[\d;]*[A-Za-z]/g;

export function Transcript({ run, raw }: { run: Run; raw: boolean }) {
  const log = useLog(run.id);
  const wanted = ({ stream }: Line) => stream === 'stderr' || (stream === 'stdout') === raw;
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
        {(stream === 'stdout' || stream === 'stderr') && (
          <pre className={stream === 'stderr' ? 'toned' : ''} data-tone="warn">
            {text.replace(COLOUR_CODES, '')}
          </pre>
        )}
      </div>
    </div>
  );
});

/** The log has a call as `name arguments → result`, or with `failed:` for the arrow. */
function ToolCall({ text }: { text: string }) {
  const [, name = text, args = '', verdict, result = ''] =
    text.match(/^(\S+) ((?:"(?:[^"\\]|\\.)*"|[^" ])*) (→|failed:) (.*)$/s) ??
    text.match(/^(\S+) (.*?) (→|failed:) (.*)$/s) ??
    [];
  return (
    <details className="tool">
      <summary className="line">
        <Icon name="tool" tone="plain" size={14} />
        <code className="tool-name">{name}</code>
        <code className="muted grow clip">{args === '{}' ? '' : args}</code>
        {verdict === 'failed:' && <Badge tone="bad">Failed</Badge>}
      </summary>
      {args !== '{}' && <pre>{indented(args)}</pre>}
      <pre>{indented(result)}</pre>
    </details>
  );
}

function indented(json: string): string {
  try {
    const value = JSON.parse(json);
    return typeof value === 'string' ? value : JSON.stringify(value, null, 2);
  } catch {
    return json;
  }
}
