import type { Approval } from '@company-agents/shared/contract/approvals';
import type { Task } from '@company-agents/shared/contract/tasks';
import { type StoryEvent, tellStory } from '@company-agents/shared/story';
import { useMemo, useState } from 'react';
import { useAll } from '../../api/queries.ts';
import { Exact } from '../../ui/exact.tsx';
import { plural, reasonText, shortId, usd } from '../../ui/format.ts';
import { Markdown, Output } from '../../ui/markdown.tsx';
import { Loaded, Notice, Unreadable } from '../../ui/states.tsx';
import { lookOf } from '../../ui/status.tsx';
import { Asked } from '../inbox/approval.tsx';
import { PullRequest } from '../work/work-facts.tsx';
import { Attached } from './attachments.tsx';
import { Moment } from './moment.tsx';
import { RunEnded, RunStarted } from './run-moments.tsx';

const LATEST_SHOWN = 60;

/** Each part is a query of its own, so that a change reads only the part that it touched. */
function useStory(task: Task) {
  const taskId = task.id;
  const queries = [
    useAll('comments.list', { taskId }),
    useAll('tasks.reports', { taskId }),
    useAll('approvals.list', { query: { taskId } }),
    useAll('runs.list', { query: { taskId } }),
  ] as const;
  const [{ data: comments }, { data: reports }, { data: approvals }, { data: runs }] = queries;
  const data = useMemo(
    () => comments && reports && approvals && runs && tellStory({ task, comments, reports, approvals, runs }),
    [task, comments, reports, approvals, runs],
  );
  const error = queries.find((query) => query.error)?.error ?? null;
  return { data, error, refetch: () => queries.map((query) => query.refetch()) };
}

/** A check or a landing is one moment, at its end, with what its machine said about it. */
function foldStages(story: StoryEvent[]) {
  const saidIn = new Map<string, string[]>();
  const stages = story.flatMap((event) => (event.kind === 'run_ended' && event.run.stage ? event.run : []));
  const events = story.filter((event) => {
    if (event.kind !== 'comment' || event.by.type !== 'runner' || !event.comment.body) return true;
    const run = stages.findLast(
      ({ startedAt, endedAt }) => startedAt <= event.at && event.at <= (endedAt ?? ''),
    );
    if (run) saidIn.set(run.id, [...(saidIn.get(run.id) ?? []), event.comment.body]);
    return !run;
  });
  return { events, saidIn };
}

type Attaching = Pick<StoryEvent, 'key' | 'at' | 'by'> & {
  kind: 'attached';
  file: Task['attachments'][number];
};

/** A file that came with neither the request nor a comment is a moment of its own. */
function withFiles(story: StoryEvent[], { attachments, createdAt }: Task): (StoryEvent | Attaching)[] {
  const told = new Set(
    story.flatMap((event) => (event.kind === 'comment' ? event.comment.attachmentIds : [])),
  );
  const loose = attachments
    .filter((file) => file.createdAt > createdAt && !told.has(file.id))
    .map(
      (file): Attaching => ({ kind: 'attached', key: file.id, at: file.createdAt, by: file.author, file }),
    );
  return [...story, ...loose].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

export function Timeline({ task }: { task: Task }) {
  const [shown, setShown] = useState(LATEST_SHOWN);
  return (
    <section aria-label="Timeline">
      <Loaded query={useStory(task)}>
        {(story) => {
          const { events: folded, saidIn } = foldStages(story);
          const events = withFiles(folded, task);
          const hidden = Math.max(0, events.length - 1 - shown);
          const tell = (event: StoryEvent | Attaching) => (
            <Told
              key={event.key}
              event={event}
              task={task}
              said={event.kind === 'run_ended' ? saidIn.get(event.run.id) : undefined}
            />
          );
          return (
            <ol className="timeline">
              {events.slice(0, 1).map(tell)}
              {hidden > 0 && (
                <li>
                  <button type="button" className="more" onClick={() => setShown(shown * 4)}>
                    Show more of the {plural(hidden, 'earlier event')}
                  </button>
                </li>
              )}
              {events.slice(1 + hidden).map(tell)}
            </ol>
          );
        }}
      </Loaded>
    </section>
  );
}

function Told({ event, task, said }: { event: StoryEvent | Attaching; task: Task; said?: string[] }) {
  switch (event.kind) {
    case 'created':
      return (
        <Moment {...{ event }} icon="plus" did="created this task" boxed>
          {task.description && <Markdown text={task.description} />}
          <Attached files={task.attachments.filter(({ createdAt }) => createdAt <= task.createdAt)} />
        </Moment>
      );
    case 'run_started':
      return <RunStarted event={event} run={event.run} />;
    case 'run_ended':
      return <RunEnded event={event} run={event.run} said={said} />;
    case 'progress':
      return (
        <Moment event={event} icon="dot">
          <Unreadable record={event.report} />
          <Markdown text={event.summary} />
        </Moment>
      );
    case 'comment':
      return <Comment event={event} task={task} />;
    case 'attached':
      return (
        <Moment event={event} icon="file" did="attached a file">
          <Attached files={[event.file]} />
        </Moment>
      );
    case 'asked':
      return <Request event={event} approval={event.approval} />;
    case 'answered':
      // A review's verdict is also a comment, with the reviewer's words.
      return event.approval.type !== 'review' && <Answer event={event} approval={event.approval} />;
    case 'finished':
      return <Ending event={event} task={task} />;
  }
}

function Comment({ event, task }: { event: StoryEvent & { kind: 'comment' }; task: Task }) {
  const { comment, by } = event;
  return (
    <Moment event={event} icon="comment" did={by.type === 'runner' ? 'reported' : 'commented'} boxed>
      <Unreadable record={comment} />
      <Markdown text={comment.body ?? ''} />
      <Attached files={task.attachments.filter(({ id }) => comment.attachmentIds.includes(id))} />
    </Moment>
  );
}

function Request({ event, approval }: { event: StoryEvent; approval: Approval }) {
  const { type, status, summary, payload } = approval;
  const asked = type === 'question' ? 'asked a question' : 'asked for a decision';
  const told =
    type === 'review'
      ? `Ready for review at ${shortId(String(payload?.commit))}`
      : type === 'budget_top_up'
        ? 'More budget was asked for'
        : reasonText({ message: summary });
  const did = event.by.type === 'agent' ? asked : told;
  const icon = type === 'question' ? 'question' : 'shield';
  // One that is pending is shown in full where it is decided, below the timeline.
  return (
    <Moment
      event={event}
      icon={icon}
      tone={status === 'pending' ? 'warn' : 'plain'}
      did={did}
      note={status === 'cancelled' && 'Withdrawn'}
      boxed
    >
      {status !== 'pending' && type !== 'review' && payload && (
        <Asked request={{ ...approval, approvalType: type }} />
      )}
    </Moment>
  );
}

function Answer({ event, approval: { type, status, decision } }: { event: StoryEvent; approval: Approval }) {
  const [yes, no] = type === 'question' ? ['answered', 'declined to answer'] : ['approved', 'rejected it'];
  return (
    <Moment event={event} {...lookOf(status)} did={status === 'approved' ? yes : no} boxed>
      {decision?.note && <Exact text={decision.note} />}
    </Moment>
  );
}

function Ending({ event, task }: { event: StoryEvent; task: Task }) {
  const { status, statusReason, error, output, totalCostUsd } = task;
  const why = status !== 'done' && [reasonText(statusReason), error].filter(Boolean).join('\n');
  const did = { done: 'Done', failed: 'Failed' }[status as string] ?? 'Cancelled';
  return (
    <Moment
      event={event}
      {...lookOf(status)}
      did={<strong>{did}</strong>}
      note={`${usd(totalCostUsd)} in all`}
    >
      {task.pullRequest && (
        <p>
          Pull request <PullRequest task={task} />
        </p>
      )}
      {why && <Notice tone={status === 'failed' ? 'bad' : 'plain'}>{why}</Notice>}
      {output !== null && (
        <section className="card padded" aria-label="Result">
          <Output value={output} />
        </section>
      )}
    </Moment>
  );
}
