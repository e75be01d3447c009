import type { InboxItem } from '@company-agents/shared/contract/inbox';
import { LIMITS } from '@company-agents/shared/limits';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useCall, useCan, useGet } from '../../api/queries.ts';
import { Action, Steadied } from '../../ui/actions.tsx';
import { reasonText } from '../../ui/format.ts';
import { Icon, type IconName } from '../../ui/icon.tsx';
import { Section } from '../../ui/layout.tsx';
import { OfferToNotify } from '../../ui/notifications.tsx';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';
import { Time } from '../../ui/time.tsx';
import { EditCap } from '../costs/caps.tsx';
import { AgentName } from '../names/names.tsx';
import { Asked, Decision, GateLink } from './approval.tsx';
import { CloseTask, canRetry, RetryTask } from './task-actions.tsx';

const AT_A_TIME = 6;
const ICONS: Record<InboxItem['kind'], IconName> = {
  approval: 'shield',
  question: 'question',
  mention: 'people',
  budget: 'costs',
  agent_error: 'alert',
  task_blocked: 'blocked',
  task_failed: 'failed',
  agent_paused: 'blocked',
  task_waiting: 'blocked',
  workflow_failed: 'failed',
  routine_failed: 'failed',
  routine_waiting: 'blocked',
  cost_flagged: 'costs',
  github_token: 'alert',
};

/** The items that are dealt with on a page of their own. */
const PAGES: Partial<Record<InboxItem['kind'], { path: string; label: string }>> = {
  mention: { path: '/tasks', label: 'Reply' },
  task_waiting: { path: '/tasks', label: 'Open the task' },
  workflow_failed: { path: '/workflows/runs', label: 'Open the run' },
  routine_failed: { path: '/workflows/runs', label: 'Open the run' },
  routine_waiting: { path: '/workflows/runs', label: 'Open the run' },
  cost_flagged: { path: '/runs', label: 'Open the run' },
};

const LABELS: Record<string, string> = {
  request: 'Approval',
  question: 'Question',
  workflow_gate: 'Gate',
  budget_top_up: 'More budget',
};

/** A request says more in its asker's words than the control plane's summary can. */
const speaksForItself = ({ approvalType, payload }: InboxItem) =>
  Boolean(LABELS[approvalType ?? ''] && (payload?.question || payload?.reason));

/** The row, or its page, already names the task. */
const summaryOf = ({ summary, taskId }: InboxItem) =>
  reasonText({
    message: taskId ? summary.replace(/^Task \d+ \(\S+\): /, '').replace(/^Task \d+ is /, 'It is ') : summary,
  });

export const useInbox = () => useGet('inbox.list', { query: { limit: LIMITS.pageSize } });

export function Inbox() {
  const inbox = useInbox();
  const [shown, setShown] = useState(AT_A_TIME);
  const paged = {
    ...inbox,
    hasNextPage: (inbox.data?.length ?? 0) > shown,
    fetchNextPage: () => setShown(shown * 4),
  };
  return (
    <Section title="Needs you" note={inbox.data?.length || ''} actions={<OfferToNotify />}>
      <Loaded
        query={paged}
        empty={
          <Nothing>Nothing needs you. Approvals, questions, spent budgets and errors appear here.</Nothing>
        }
      >
        {(items) => <Items items={items.slice(0, shown)} />}
      </Loaded>
    </Section>
  );
}

/** The decisions that some other page is about. */
export function Decisions({ where }: { where(item: InboxItem): boolean }) {
  const items = useInbox().data?.filter(
    (item) => item.approvalId && item.approvalType !== 'review' && where(item),
  );
  if (!items?.length) return null;
  return (
    <Section title="Needs you">
      <Items items={items} named={false} />
    </Section>
  );
}

function Items({ items, named = true }: { items: InboxItem[]; named?: boolean }) {
  return (
    <ul className="card rows">
      {items.map((item, place) => (
        // One scope can have a spent cap for each window.
        <Steadied key={`${item.id} ${item.approvalId ?? item.summary}`} place={place}>
          <Item item={item} named={named} />
        </Steadied>
      ))}
    </ul>
  );
}

/** `named` leads with the task that it is about. */
function Item({ item, named }: { item: InboxItem; named: boolean }) {
  const taskId = named && item.taskId;
  return (
    <li className="item" data-row={`${item.kind} ${item.id}`} tabIndex={-1}>
      <Icon
        name={ICONS[item.kind]}
        tone={item.kind === 'agent_error' || ICONS[item.kind] === 'failed' ? 'bad' : 'warn'}
      />
      <div className="item-text">
        {taskId && (
          <Link className="item-title clip" href={`/tasks/${taskId}`}>
            {item.taskTitle || 'Its task'}
          </Link>
        )}
        <GateLink request={item} />
        {!speaksForItself(item) && <span className={taskId ? '' : 'item-title'}>{summaryOf(item)}</span>}
        {item.approvalType !== 'review' && <Asked request={item} />}
        {item.error && (
          <p className="clip" title={item.error}>
            {item.error}
          </p>
        )}
        <div className="line meta muted small">
          {speaksForItself(item) && <Badge>{LABELS[item.approvalType ?? '']}</Badge>}
          {item.agentId && <AgentName id={item.agentId} />}
          {item.since && <Time at={item.since} />}
        </div>
      </div>
      <div className="line">
        <Remedy item={item} />
      </div>
    </li>
  );
}

function Remedy({ item }: { item: InboxItem }): ReactNode {
  const call = useCall();
  const { kind, id } = item;
  const mayReview = useCan('tasks.review');
  // Nobody should approve a change without its diff in front of them.
  if (item.approvalType === 'review')
    return (
      <Link className={mayReview ? 'button primary' : 'button'} href={`/tasks/${item.taskId}`}>
        {mayReview ? 'Review' : 'Open the task'}
      </Link>
    );
  if (item.approvalId) return <Decision approvalId={item.approvalId} request={item} />;
  const page = PAGES[kind];
  if (page)
    return (
      <Link className="button" href={`${page.path}/${id}`}>
        {page.label}
      </Link>
    );
  if (kind === 'github_token') return <code>company-agents {item.command}</code>;
  if (kind === 'budget') return <SpentCap scopeId={id} />;
  if (kind === 'agent_error' || kind === 'agent_paused')
    return <Action label="Resume" needs="agents.resume" run={() => call('agents.resume', { agentId: id })} />;
  return <StuckTask taskId={id} />;
}

function StuckTask({ taskId }: { taskId: string }) {
  const task = useGet('tasks.get', { taskId }).data;
  // Its page has what holds it: its blockers, or its budget.
  if (task?.status === 'blocked' && !canRetry(task))
    return (
      <Link className="button" href={`/tasks/${taskId}`}>
        Open the task
      </Link>
    );
  return (
    task && (
      <>
        <CloseTask task={task} />
        <RetryTask task={task} />
      </>
    )
  );
}

function SpentCap({ scopeId }: { scopeId: string }) {
  const cap = useGet('budgets.list', {}).data?.find((each) => each.scopeId === scopeId && each.exhausted);
  return cap && <EditCap cap={cap} label="Raise the cap" look="primary" />;
}
