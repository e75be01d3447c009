import type { Run } from '@company-agents/shared/contract/runs';
import { endingOf, type StoryEvent } from '@company-agents/shared/story';
import { useState } from 'react';
import { Link } from 'wouter';
import { duration, usd } from '../../ui/format.ts';
import { Markdown } from '../../ui/markdown.tsx';
import { lookOf } from '../../ui/status.tsx';
import { MachineName } from '../names/names.tsx';
import { Transcript } from '../runs/transcript.tsx';
import { Moment } from './moment.tsx';

interface Props {
  event: StoryEvent;
  run: Run;
}

/** The task's ending, a comment or a request gives the reason for these. */
const TOLD_ELSEWHERE = ['failed', 'rework', 'budget'];

export function RunStarted({ event, run }: Props) {
  if (run.stage) return null;
  const did = (
    <>
      started work on <MachineName id={run.runnerId} />
    </>
  );
  return <Moment event={event} icon="play" did={did} />;
}

export function RunEnded({ event, run, said = [] }: Props & { said?: string[] }) {
  // Good news that fits on a line is the heading itself.
  const brief =
    run.outcome === 'completed' ? said.find((text) => text.length < 100 && !text.includes('\n')) : undefined;
  const [open, setOpen] = useState(false);
  const note = (
    <>
      {duration(Date.parse(event.at) - Date.parse(run.startedAt))}
      {run.costUsd > 0 && ` · ${usd(run.costUsd)}`} ·{' '}
      <button type="button" className="link" aria-expanded={open} onClick={() => setOpen(!open)}>
        {run.stage ? 'Log' : 'Transcript'}
      </button>
    </>
  );
  return (
    <Moment
      event={run.stage ? { ...event, by: { type: 'system', id: null } } : event}
      {...lookOf(run.status)}
      did={brief?.replace(/\.$/, '') ?? endingOf(run)}
      note={note}
    >
      {run.error && !TOLD_ELSEWHERE.includes(run.outcome ?? '') && <pre className="muted">{run.error}</pre>}
      {said
        .filter((text) => text !== brief)
        .map((text) => (
          <div key={text} className="card padded">
            <Markdown text={text} />
          </div>
        ))}
      {open && (
        <>
          <Transcript run={run} />
          <Link className="link small" href={`/runs/${run.id}`}>
            Open the run
          </Link>
        </>
      )}
    </Moment>
  );
}
