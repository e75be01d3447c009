import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { employed, useAgents } from '../../api/org.ts';
import { useGet } from '../../api/queries.ts';
import { Button } from '../../ui/actions.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Section } from '../../ui/layout.tsx';
import { overlay } from '../../ui/overlay.ts';

/** The way from an empty company to a finished task. It is gone once there is one. */
export function FirstSteps() {
  const agents = useAgents().data;
  const latest = useGet('tasks.list', { query: { limit: 8 } }).data;
  const finished = useGet('tasks.list', { query: { limit: 1, status: 'done' } }).data;
  if (!agents || !latest || finished?.length !== 0) return null;
  const [agent] = employed(agents);
  const [task] = latest;
  return (
    <Section title="First steps">
      <ol className="card rows">
        <Step
          done={Boolean(agent)}
          title="Hire an agent"
          about="Choose a runtime that this machine has. The example one needs no model or key."
        >
          <Link className="button" href="/templates">
            Use a template
          </Link>
          <Button
            label="Hire"
            look="primary"
            needs="agents.create"
            onClick={() => overlay.set({ is: 'hire' })}
          />
        </Step>
        <Step
          done={Boolean(task)}
          title="Give it a task"
          about="It starts at once, in a workspace of its own and within its budget."
        >
          {agent && (
            <Button
              label="Assign a task"
              look="primary"
              needs="tasks.create"
              onClick={() => overlay.set({ is: 'new task', assigneeAgentId: agent.id })}
            />
          )}
        </Step>
        <Step
          done={false}
          title="Watch it finish"
          about="Follow the transcript and the cost, then read the result and the diff."
        >
          {task && (
            <Link className="button primary" href={`/tasks/${task.number}`}>
              Open the task
            </Link>
          )}
        </Step>
      </ol>
    </Section>
  );
}

function Step({
  done,
  title,
  about,
  children,
}: {
  done: boolean;
  title: string;
  about: string;
  children: ReactNode;
}) {
  return (
    <li className="item">
      <Icon name={done ? 'done' : 'todo'} tone={done ? 'good' : 'plain'} />
      <div className="item-text">
        <strong className={done ? 'muted' : ''}>{title}</strong>
        {done ? <span className="unseen">: done</span> : <p className="muted">{about}</p>}
      </div>
      {!done && <div className="line">{children}</div>}
    </li>
  );
}
