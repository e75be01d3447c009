import type { Agent } from '@company-agents/shared/contract/agents';
import type { Author } from '@company-agents/shared/contract/common';
import type { CSSProperties } from 'react';
import { Link } from 'wouter';
import { byId, useAgents, useMachine, useRunners } from '../../api/org.ts';
import { useGet, useTaskName } from '../../api/queries.ts';
import type { Options } from '../../ui/fields.tsx';
import { shortId } from '../../ui/format.ts';

/** Stands in for a name that is on its way. */
const Pending = () => (
  <span className="muted" aria-busy="true">
    …
  </span>
);

export function Avatar({ id, name, large }: { id: string; name: string; large?: boolean }) {
  const [first = [], ...rest] = (name.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => [...word]);
  const initials = [first[0], rest.at(-1)?.[0] ?? first[1]].join('').toUpperCase();
  const style = { '--hue': Number.parseInt(id.slice(0, 4), 16) % 360 } as CSSProperties;
  return (
    <span
      className={large ? 'avatar large' : 'avatar'}
      style={style}
      data-initials={initials}
      aria-hidden="true"
    />
  );
}

/** What an agent does, unless that only repeats its name or the default role. */
export const jobOf = ({ name, title, role }: Agent) =>
  [title, role].find((job) => job && job !== name && job !== 'general');

/** An agent's face and name. `plain` is for use inside another link. */
export function AgentName({ id, plain }: { id: string | null; plain?: boolean }) {
  const agents = useAgents();
  const agent = byId(agents.data).get(id ?? '');
  if (!id) return <span className="muted">Unassigned</span>;
  if (agents.isPending) return <Pending />;
  const face = (
    <>
      <Avatar id={id} name={agent?.name ?? ''} />
      <span className="clip">{agent?.name ?? shortId(id)}</span>
    </>
  );
  return plain ? (
    <span className="inline">{face}</span>
  ) : (
    <Link className="inline" href={`/agents/${id}`}>
      {face}
    </Link>
  );
}

export function MachineName({ id }: { id: string }) {
  return byId(useRunners().data).get(id)?.name ?? shortId(id);
}

/** A member who gave no name has their machine's, and to themselves is better called "You". */
export function MemberName({ id }: { id: string }) {
  const members = useGet('members.list', {}).data;
  const machine = useMachine().data;
  const member = byId(members).get(id);
  if (!members) return <Pending />;
  return member?.current && member.name === machine?.name ? 'You' : (member?.name ?? 'A former member');
}

export function AuthorName({ author: { type, id } }: { author: Author }) {
  if (type === 'agent') return <AgentName id={id} />;
  if (type === 'runner' && id) return <MachineName id={id} />;
  return type === 'member' && id ? <MemberName id={id} /> : 'The control plane';
}

export function TaskTitle({ id }: { id: string }) {
  const { data: task, isPending } = useTaskName(id);
  if (isPending) return <Pending />;
  return (
    <>
      <span className="muted number">{task ? `#${task.number}` : 'Task'}</span> {task?.title}
    </>
  );
}

export function TaskLink({ id }: { id: string }) {
  return (
    <Link href={`/tasks/${id}`}>
      <TaskTitle id={id} />
    </Link>
  );
}

/** Records to choose from by name, after the choice of none. */
export function named(records: { id: string; name: string }[] = [], none?: string): Options {
  const options = records.map(({ id, name }) => [id, name] as const).sort((a, b) => a[1].localeCompare(b[1]));
  return none === undefined ? options : [['', none], ...options];
}
