import type { Author } from '@company-agents/shared/contract/common';
import type { CSSProperties } from 'react';
import { Link } from 'wouter';
import { byId, useAgents, useRunners } from '../api/org.ts';
import { useGet } from '../api/queries.ts';
import type { Options } from '../ui/fields.tsx';
import { shortId } from '../ui/format.ts';

export function Avatar({ id, name, large }: { id: string; name: string; large?: boolean }) {
  const initials = name
    .match(/(?<![\p{L}\p{N}])[\p{L}\p{N}]/gu)
    ?.slice(0, 2)
    .join('')
    .toUpperCase();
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

/** An agent's face and name. `plain` is for use inside another link. */
export function AgentName({ id, plain }: { id: string | null; plain?: boolean }) {
  const agent = byId(useAgents().data).get(id ?? '');
  if (!id) return <span className="muted">Unassigned</span>;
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

export function MemberName({ id }: { id: string }) {
  const members = useGet('members.list', {}).data;
  return members && (byId(members).get(id)?.name ?? 'A former member');
}

export function AuthorName({ author: { type, id } }: { author: Author }) {
  if (type === 'agent') return <AgentName id={id} />;
  if (type === 'runner' && id) return <MachineName id={id} />;
  return type === 'member' && id ? <MemberName id={id} /> : 'The control plane';
}

export function TaskTitle({ id }: { id: string }) {
  const task = useGet('tasks.get', { taskId: id }).data;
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
