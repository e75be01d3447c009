import type { Task } from '@company-agents/shared/contract/tasks';
import { Link } from 'wouter';
import { useGet } from '../../api/queries.ts';
import { reasonText, sentence, shortId, usd } from '../../ui/format.ts';
import { Facts, Page, Section, Split } from '../../ui/layout.tsx';
import { Markdown, Output } from '../../ui/markdown.tsx';
import { Loaded, Notice, Unreadable } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Elapsed, Time } from '../../ui/time.tsx';
import { Decisions } from '../inbox/inbox.tsx';
import { TaskActions } from '../inbox/task-actions.tsx';
import { AgentName, AuthorName, TaskLink } from '../names/names.tsx';
import { SubjectName } from '../names/subject-name.tsx';
import { Comments } from './comments.tsx';
import { Blockers, Subtasks } from './relations.tsx';
import { EditTask } from './task-form.tsx';

export function TaskPage({ params }: { params: { taskId: string } }) {
  const query = useGet('tasks.get', params);
  const task = query.data;
  const actions = task && (
    <>
      <EditTask task={task} />
      <TaskActions task={task} />
    </>
  );
  return (
    <Page title={task ? `Task #${task.number}` : 'Task'} parent={['Tasks', '/tasks']} actions={actions}>
      <Loaded query={query}>
        {(task) => (
          <Split side={<Side task={task} />}>
            <div className="stack">
              <h2 className="headline">{task.title}</h2>
              <div className="line unsplit">
                <Status status={task.status} />
                <AgentName id={task.assigneeAgentId} />
              </div>
              <Unreadable record={task} />
              <Standing task={task} />
              {task.description && <Markdown text={task.description} />}
            </div>
            <Decisions where={({ taskId }) => taskId === task.id} />
            {task.output !== null && (
              <Section title="Result">
                <div className="card padded">
                  <Output value={task.output} />
                </div>
              </Section>
            )}
            <Subtasks task={task} />
            <Comments taskId={task.id} />
          </Split>
        )}
      </Loaded>
    </Page>
  );
}

/** What the task is doing, or why it is doing nothing. */
function Standing({ task: { status, statusReason, error, lastRunId } }: { task: Task }) {
  if (status === 'done') return null;
  if (status === 'in_progress') {
    return (
      <Notice
        tone="info"
        icon="progress"
        action={
          lastRunId && (
            <Link className="button" href={`/runs/${lastRunId}`}>
              Watch the run
            </Link>
          )
        }
      >
        An agent is working on it.
      </Notice>
    );
  }
  const text = [reasonText(statusReason), error].filter(Boolean).join('\n');
  if (!text) return null;
  const tone = status === 'failed' ? 'bad' : status === 'blocked' ? 'warn' : 'plain';
  return (
    <Notice tone={tone} icon={status === 'todo' ? 'clock' : undefined}>
      {text}
    </Notice>
  );
}

function Side({ task }: { task: Task }) {
  const runs = useGet('runs.list', { query: { taskId: task.id, limit: 20 } }).data;
  return (
    <>
      <div className="card padded">
        <Facts
          facts={{
            Status: <Status status={task.status} />,
            Agent: <AgentName id={task.assigneeAgentId} />,
            'Part of': task.parentId && <TaskLink id={task.parentId} />,
            Thread: task.threadId && <TaskLink id={task.threadId} />,
            Workflow: task.workflowRunId && (
              <Link className="link" href={`/workflows/runs/${task.workflowRunId}`}>
                Run {shortId(task.workflowRunId)}
              </Link>
            ),
            Priority: sentence(task.priority),
            Project: task.projectId && <SubjectName kind="project" id={task.projectId} />,
            Cost: `${usd(task.costUsd)}${task.budgetUsd === null ? '' : ` of ${usd(task.budgetUsd)}`}`,
            'With subtasks': task.subtaskCount > 0 && usd(task.totalCostUsd),
            'Created by': <AuthorName author={task.createdBy} />,
            Created: <Time at={task.createdAt} />,
            Finished: task.finishedAt && <Time at={task.finishedAt} />,
          }}
        />
      </div>
      <Blockers task={task} />
      {Boolean(runs?.length) && (
        <Section title="Runs">
          <div className="card rows">
            {runs?.map((run) => (
              <Link key={run.id} href={`/runs/${run.id}`} className="row">
                <span className="grow">
                  <Status status={run.status} />
                </span>
                <Elapsed from={run.startedAt} to={run.endedAt} />
                <span className="row-end number">{usd(run.costUsd)}</span>
              </Link>
            ))}
          </div>
        </Section>
      )}
    </>
  );
}
