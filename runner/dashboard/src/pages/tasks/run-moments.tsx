import type { Outcome, Run } from '@company-agents/shared/contract/runs';
import type { StoryEvent } from '@company-agents/shared/story';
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

const ENDINGS: Record<Outcome, string> = {
  completed: 'finished',
  failed: 'gave up',
  crash: 'stopped with no verdict',
  timeout: 'ran out of time',
  auth: 'was refused by its provider',
  setup: 'could not start',
  workspace: 'had trouble with its workspace',
  rework: 'has more to do',
  refused: 'was not started, since its brief did not open',
  kill: 'was stopped',
  lease_expired: 'was interrupted when its machine was lost',
  released: 'was handed back by its machine',
  rate_limited: "met its provider's rate limit",
  waiting: 'paused to wait',
  budget: 'ran out of budget',
  loop: 'was stopped for going round in circles',
};

/** How a run that started no agent is told. */
function stageEnding({ stage, outcome }: Run): string {
  const name = stage === 'landing' ? 'Landing' : 'The check';
  if (outcome === 'completed') return stage === 'landing' ? 'Landed' : 'The check passed';
  return `${name} ${outcome === 'rework' || outcome === 'failed' ? 'failed' : outcome && ENDINGS[outcome]}`;
}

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
      did={run.stage ? (brief?.replace(/\.$/, '') ?? stageEnding(run)) : run.outcome && ENDINGS[run.outcome]}
      note={note}
    >
      {run.error && run.outcome !== 'failed' && run.outcome !== 'rework' && (
        <pre className="muted">{run.error}</pre>
      )}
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
