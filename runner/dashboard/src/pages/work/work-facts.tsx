import type { Task } from '@company-agents/shared/contract/tasks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useCall, useCan } from '../../api/queries.ts';
import { Action, Steadied } from '../../ui/actions.tsx';
import { Revealed } from '../../ui/exact.tsx';
import { sentence, shortId } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Facts, Section } from '../../ui/layout.tsx';
import { link } from '../../ui/markdown.tsx';
import { Notice } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';
import { AgentName } from '../names/names.tsx';
import { LANDINGS } from './work-fields.tsx';

const STAGES = { working: 'Work', checking: 'Check', in_review: 'Review', landing: 'Land' };
const PULL_REQUEST_TONES = { open: 'info', merged: 'good', closed: 'bad' } as const;

/** The stages that this task goes through, and how far it has come. */
export function Stages({ task: { work, stage, status, pullRequest } }: { task: Task }) {
  if (!work || !stage || work.readOnly) return null;
  const has = {
    working: true,
    checking: work.check,
    in_review: work.reviewer,
    landing: work.into || (work.land ?? 'branch') !== 'branch',
  };
  const stages = (Object.keys(STAGES) as (keyof typeof STAGES)[]).filter(
    (each) => has[each] || each === stage,
  );
  const reached = stage === 'done' ? stages.length : stages.indexOf(stage);
  // A task that changed nothing, or that a person marked as done, did not go through them all.
  if (stage === 'done' && !work.landedAs && !pullRequest) {
    if (!work.commit || !has.landing || work.into) return null;
    return (
      <Notice tone="warn">
        It is done, but its work has not landed. It is on <code>{work.branch}</code>.
      </Notice>
    );
  }
  if (stages.length < 2) return null;
  const stopped = status === 'failed' || status === 'cancelled' || status === 'blocked';
  return (
    <ol className="stages" aria-label="Stages">
      {stages.map((each, index) => (
        <li key={each} className="inline" aria-current={index === reached ? 'step' : undefined}>
          {index < reached && <Icon name="done" tone="good" />}
          {index === reached && (
            <Icon name={stopped ? status : 'progress'} tone={stopped ? 'warn' : 'info'} />
          )}
          {index > reached && <Icon name="todo" tone="plain" />}
          {STAGES[each]}
        </li>
      ))}
    </ol>
  );
}

export function PullRequest({ task: { pullRequest } }: { task: Task }) {
  if (!pullRequest) return null;
  const { url, number, state } = pullRequest;
  return (
    <span className="inline">
      {link(url, `#${number}`)}
      <Badge tone={PULL_REQUEST_TONES[state]}>{sentence(state)}</Badge>
    </span>
  );
}

/** The last two parts of an address, which for a forge are its owner and name. */
export function RepositoryName({ address }: { address: string }) {
  const parts = address.replace(/(\/?\.git)?\/?$/, '').split(/[/:\\]/);
  return <span title={address}>{parts.slice(-2).join('/')}</span>;
}

export function WorkFacts({ task }: { task: Task }) {
  const { work } = task;
  if (!work?.repository) return null;
  const code = (text: string | null | undefined) => text && <code>{text}</code>;
  return (
    <div className="card padded">
      <Facts
        facts={{
          Repository: <RepositoryName address={work.repository} />,
          Base: code(work.base),
          Branch: code(work.branch),
          Check: code(work.check),
          Protected: code(work.protectedPaths?.join(', ')),
          Reviewer:
            work.reviewer && (work.reviewer === 'person' ? 'A person' : <AgentName id={work.reviewer} />),
          Landing:
            !work.readOnly && (work.into ? "Into its parent's branch" : LANDINGS[work.land ?? 'branch']),
          'Pull request': task.pullRequest && <PullRequest task={task} />,
          'Landed as': code(work.landedAs && shortId(work.landedAs)),
        }}
      />
    </div>
  );
}

/** Set-up and check commands that were written elsewhere run here only once this machine's owner has read them. */
export function WorkTrust({ task: { id: ref, work, status, updatedAt } }: { task: Task }) {
  const call = useCall();
  const waits = Boolean(work?.setup || work?.check) && (status === 'todo' || status === 'blocked');
  const enabled = useCan('workTrust.get') && waits;
  // It is read after the task and not beside it, since a task that has just left its repository has no answer.
  const { data: trust, refetch } = useQuery({
    queryKey: ['trust', ref, updatedAt],
    queryFn: () => call('workTrust.get', { kind: 'task', ref }),
    placeholderData: keepPreviousData,
    enabled,
  });
  if (!enabled || !trust || trust.trusted) return null;
  const allow = () =>
    call('workTrust.grant', { kind: 'task', ref, body: { digest: trust.digest } }).finally(refetch);
  return (
    <Section title="Commands to approve">
      <Notice
        tone="warn"
        icon="lock"
        action={
          <Steadied key={trust.digest} place={0}>
            <Action label="Allow them here" run={allow} />
          </Steadied>
        }
      >
        This machine has not approved these commands for {trust.repository}, so it does not take the task.
      </Notice>
      {[...new Set(trust.commands)].map((command) => (
        <pre key={command} className="code-block">
          <Revealed text={command} />
        </pre>
      ))}
    </Section>
  );
}
