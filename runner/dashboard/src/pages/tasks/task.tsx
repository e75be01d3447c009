import type { Task } from '@company-agents/shared/contract/tasks';
import { standingOf } from '@company-agents/shared/task-lists';
import { useEffect, useState } from 'react';
import { Link } from 'wouter';
import { useMachine, useProjects } from '../../api/org.ts';
import { useGet } from '../../api/queries.ts';
import { Button } from '../../ui/actions.tsx';
import { reasonText, sentence, shortId, usd } from '../../ui/format.ts';
import { Facts, Page, Section, Split } from '../../ui/layout.tsx';
import { Meter } from '../../ui/meter.tsx';
import { overlay } from '../../ui/overlay.ts';
import { Loaded, Notice, Unreadable } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Elapsed, Time } from '../../ui/time.tsx';
import { Decisions, useInbox } from '../inbox/inbox.tsx';
import { TaskActions } from '../inbox/task-actions.tsx';
import { AgentName, TaskLink } from '../names/names.tsx';
import { SubjectName } from '../names/subject-name.tsx';
import { Diff } from '../runs/diff.tsx';
import { Transcript } from '../runs/transcript.tsx';
import { TaskChanges } from '../work/review.tsx';
import { Stages, WorkFacts, WorkTrust } from '../work/work-facts.tsx';
import { Files } from './attachments.tsx';
import { CommentForm } from './comments.tsx';
import { Blockers, Subtasks } from './relations.tsx';
import { pageTask } from './targets.ts';
import { InPlace } from './task-rows.tsx';
import { Timeline } from './timeline.tsx';

export function TaskPage({ params }: { params: { taskId: string } }) {
  const query = useGet('tasks.get', params);
  const task = query.data;
  useEffect(() => {
    pageTask.set(task);
    return () => pageTask.set(undefined);
  }, [task]);
  const actions = task && (
    <>
      <Button
        label="Edit"
        needs="tasks.update"
        onClick={() => overlay.set({ is: 'change tasks', change: 'edit', tasks: [task] })}
      />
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
                <Status status={standingOf(task)} />
                <AgentName id={task.assigneeAgentId} />
              </div>
              <Stages task={task} />
              <Unreadable record={task} />
            </div>
            <Timeline task={task} />
            <Waiting task={task} />
            <WorkTrust task={task} />
            <Decisions where={({ taskId }) => taskId === task.id} />
            {task.lastRunId && <LastRun runId={task.lastRunId} withDiff={!task.work} />}
            {task.work && <TaskChanges task={task} />}
            {task.subtaskCount > 0 && <Subtasks task={task} />}
            <CommentForm task={task} />
          </Split>
        )}
      </Loaded>
    </Page>
  );
}

/** Why an open task is doing nothing. */
function Waiting({ task: { id, status, statusReason, error } }: { task: Task }) {
  const asks = useInbox().data?.some(({ taskId, approvalId }) => taskId === id && approvalId);
  const text = [reasonText(statusReason), error].filter(Boolean).join('\n');
  // The request itself follows, and says the same.
  if (asks && (statusReason?.code === 'waiting_person' || statusReason?.code === 'budget_task')) return null;
  if (!text || (status !== 'todo' && status !== 'blocked')) return null;
  return (
    <Notice tone={status === 'blocked' ? 'warn' : 'plain'} icon={status === 'todo' ? 'clock' : undefined}>
      {text}
    </Notice>
  );
}

/** Its transcript while it goes on, and afterwards the files that it changed. */
function LastRun({ runId, withDiff }: { runId: string; withDiff: boolean }) {
  const run = useGet('runs.get', { runId }).data;
  const machine = useMachine().data;
  const [open, setOpen] = useState(false);
  if (run?.status === 'running') {
    const watch = (
      <Link className="link small" href={`/runs/${runId}`}>
        Watch the run
      </Link>
    );
    return (
      <Section
        title={run.stage === 'checking' ? 'Checking now' : run.stage === 'landing' ? 'Landing now' : 'Now'}
        note={<Elapsed from={run.startedAt} to={null} />}
        actions={watch}
      >
        <div className="glimpse">
          <Transcript key={runId} run={run} />
        </div>
      </Section>
    );
  }
  if (!run || !withDiff || run.runnerId !== machine?.id) return null;
  return (
    <Section
      title="Changes"
      actions={
        <Button
          label={open ? 'Hide the diff' : 'Show the diff'}
          look="quiet"
          onClick={() => setOpen(!open)}
        />
      }
    >
      {open && <Diff run={run} />}
    </Section>
  );
}

function Side({ task }: { task: Task }) {
  const hasProjects = Boolean(useProjects().data?.length);
  const { totalCostUsd, costUsd, budgetUsd } = task;
  return (
    <>
      <div className="card padded stack">
        <Facts
          facts={{
            Status: (
              <InPlace task={task} change="status">
                <Status status={standingOf(task)} />
              </InPlace>
            ),
            Agent: (
              <InPlace task={task} change="agent">
                <AgentName id={task.assigneeAgentId} plain />
              </InPlace>
            ),
            Priority: (
              <InPlace task={task} change="priority">
                {sentence(task.priority)}
              </InPlace>
            ),
            Project: hasProjects && (
              <InPlace task={task} change="project">
                <SubjectName kind="project" id={task.projectId} />
              </InPlace>
            ),
            'Part of': task.parentId && <TaskLink id={task.parentId} />,
            Thread: task.threadId && <TaskLink id={task.threadId} />,
            Workflow: task.workflowRunId && (
              <Link className="link" href={`/workflows/runs/${task.workflowRunId}`}>
                Run {shortId(task.workflowRunId)}
              </Link>
            ),
            Closed: task.closedAt && <Time at={task.closedAt} />,
            Cost: `${usd(totalCostUsd)}${budgetUsd === null ? '' : ` of ${usd(budgetUsd)}`}`,
            'Its own runs': totalCostUsd > costUsd && usd(costUsd),
          }}
        />
        {budgetUsd !== null && <Meter spent={totalCostUsd} cap={budgetUsd} />}
      </div>
      <WorkFacts task={task} />
      <Files task={task} />
      <Blockers task={task} />
      {!task.subtaskCount && <Subtasks task={task} />}
    </>
  );
}
