import type { Task } from '@company-agents/shared/contract/tasks';
import { Link } from 'wouter';
import { reasonText, sentence, usd } from '../../ui/format.ts';
import { Badge, StatusIcon } from '../../ui/status.tsx';
import { Time } from '../../ui/time.tsx';
import { AgentName } from '../names/names.tsx';

export const whyWaiting = ({ status, statusReason }: Task) =>
  status === 'todo' || status === 'blocked' ? reasonText(statusReason) : undefined;

export function Urgency({ task: { priority } }: { task: Task }) {
  if (priority !== 'critical' && priority !== 'high') return null;
  return <Badge tone={priority === 'critical' ? 'bad' : 'warn'}>{sentence(priority)}</Badge>;
}

export function TaskRows({ tasks }: { tasks: Task[] }) {
  return (
    <div className="card rows">
      {tasks.map((task) => (
        <Link key={task.id} href={`/tasks/${task.number}`} className="row">
          <StatusIcon status={task.status} />
          <span className="grow clip" title={whyWaiting(task)}>
            <span className="muted number">#{task.number}</span> {task.title}
            {whyWaiting(task) && <span className="muted small"> · {whyWaiting(task)}</span>}
          </span>
          <Urgency task={task} />
          <span className="row-agent desktop">
            <AgentName id={task.assigneeAgentId} plain />
          </span>
          <span className="row-end number desktop">{task.costUsd > 0 && usd(task.costUsd)}</span>
          <span className="row-end">
            <Time at={task.updatedAt} />
          </span>
        </Link>
      ))}
    </div>
  );
}
