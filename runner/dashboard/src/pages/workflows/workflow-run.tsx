import type { WorkflowRunDetail } from '@company-agents/shared/contract/workflow-runs';
import { Link } from 'wouter';
import { useMachine } from '../../api/org.ts';
import { useCall, useGet } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { Exact } from '../../ui/exact.tsx';
import { plural, reasonText, shortId, usd } from '../../ui/format.ts';
import { Facts, Page, Section, Split } from '../../ui/layout.tsx';
import { Output } from '../../ui/markdown.tsx';
import { Loaded, Notice, Unreadable } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Elapsed, Time } from '../../ui/time.tsx';
import { Decisions } from '../inbox/inbox.tsx';
import { StartAfresh } from '../inbox/task-actions.tsx';
import { AuthorName, MachineName } from '../names/names.tsx';
import { WorkspaceDiff } from '../runs/diff.tsx';
import { Graph } from './graph.tsx';
import { sourceName, useRunName } from './run-list.tsx';

type Step = WorkflowRunDetail['steps'][number];

const nameOf = ({ stepId, index }: Step) => stepId ?? `Step ${index + 1}`;

export function WorkflowRunPage({ params }: { params: { workflowRunId: string } }) {
  const query = useGet('workflowRuns.get', params);
  const runName = useRunName();
  const title = `${query.data ? runName(query.data) : 'Workflow'}, run ${shortId(params.workflowRunId)}`;
  return (
    <Page
      title={title}
      parent={['Workflows', '/workflows']}
      actions={
        query.data && (
          <>
            <StartAfresh reason={query.data.statusReason} workflowRunId={query.data.id} />
            <Actions run={query.data} />
          </>
        )
      }
    >
      <Loaded query={query}>
        {(run) => (
          <>
            <Unreadable record={run} />
            {run.statusReason && run.status !== 'waiting' && (
              <Notice tone={run.status === 'failed' ? 'bad' : 'plain'}>{reasonText(run.statusReason)}</Notice>
            )}
            {run.steps.length > 0 && (
              <Graph steps={run.steps.map((step) => ({ ...step, name: nameOf(step) }))} />
            )}
            <Split side={<Side run={run} />}>
              <Decisions
                where={({ approvalId, taskId }) =>
                  run.steps.some(
                    (step) => step.approvalId === approvalId || (taskId && step.taskId === taskId),
                  )
                }
              />
              <Section title="Steps">
                <ol className="card rows">
                  {run.steps.map((step) => (
                    <StepItem key={step.index} step={step} />
                  ))}
                </ol>
              </Section>
              <Changes run={run} />
            </Split>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Actions({
  run: { id: workflowRunId, status, statusReason, finishedAt },
}: {
  run: WorkflowRunDetail;
}) {
  const call = useCall();
  // Its workspace is gone, so it cannot go on from where it was.
  if (statusReason?.code === 'workspace_lost') return null;
  if (status === 'failed' || status === 'cancelled') {
    return (
      <Action
        label="Retry"
        needs="workflowRuns.retry"
        run={() => call('workflowRuns.retry', { workflowRunId, body: {} })}
      />
    );
  }
  if (finishedAt) return null;
  return (
    <FormButton
      label="Cancel run"
      look="danger"
      title="Cancel this run?"
      submit="Stop and cancel"
      needs="workflowRuns.cancel"
      onSubmit={() => call('workflowRuns.cancel', { workflowRunId })}
    >
      <p>Its agents are stopped. Finished steps keep their work.</p>
    </FormButton>
  );
}

function StepItem({ step }: { step: Step }) {
  const { status, statusReason, startedAt, finishedAt, taskId, output, checkpoint, failure } = step;
  return (
    <li className="padded item-text">
      <div className="line">
        <strong className="clip">{nameOf(step)}</strong>
        <Status status={status === 'pending' ? 'not_started' : status} />
        <span className="grow" />
        {startedAt && <Elapsed from={startedAt} to={finishedAt} />}
        {taskId && (
          <Link className="link small" href={`/tasks/${taskId}`}>
            Task
          </Link>
        )}
      </div>
      {statusReason && <p className="muted">{reasonText(statusReason)}</p>}
      {step.approvalId && finishedAt && <GateDecision approvalId={step.approvalId} />}
      {failure && (
        <p className="toned" data-tone="bad">
          {failure.error}
        </p>
      )}
      {output !== null && <Output value={output} />}
      {checkpoint && checkpoint.changedFiles.length > 0 && (
        <p className="muted small" title={checkpoint.changedFiles.join('\n')}>
          Changed {plural(checkpoint.changedFiles.length, 'file')}
          {checkpoint.branch && `, pushed to ${checkpoint.branch}`}
        </p>
      )}
    </li>
  );
}

function GateDecision({ approvalId }: { approvalId: string }) {
  const { status, decidedBy, decision } = useGet('approvals.get', { approvalId }).data ?? {};
  if (!decidedBy || (status !== 'approved' && status !== 'rejected')) return null;
  return (
    <>
      <p>
        <strong>
          <AuthorName author={decidedBy} />
        </strong>{' '}
        {status} it
      </p>
      {decision?.note && <Exact text={decision.note} />}
    </>
  );
}

function Changes({ run: { id, runnerId, steps } }: { run: WorkflowRunDetail }) {
  const machine = useMachine().data;
  const commits = steps.flatMap(({ checkpoint }) =>
    checkpoint?.changedFiles.length ? checkpoint.commit : [],
  );
  if (!machine || !runnerId || !commits.length) return null;
  return (
    <Section title="Changes">
      {machine.id === runnerId ? (
        <WorkspaceDiff id={id} asOf={commits.join()} />
      ) : (
        <Notice icon="lock">
          The diff is on <MachineName id={runnerId} />. Open this page there to read it.
        </Notice>
      )}
    </Section>
  );
}

function Side({ run }: { run: WorkflowRunDetail }) {
  const runName = useRunName();
  return (
    <>
      <div className="card padded">
        <Facts
          facts={{
            Status: <Status status={run.status} />,
            Workflow: run.workflowId && (
              <Link className="link" href={`/workflows/${run.workflowId}`}>
                Version {run.version}
              </Link>
            ),
            Routine: run.routineId && (
              <Link className="link" href={`/workflows/routines/${run.routineId}`}>
                {runName(run)}
              </Link>
            ),
            Source: sourceName(run),
            Machine: run.runnerId && <MachineName id={run.runnerId} />,
            Cost: usd(run.costUsd),
            Started: <Time at={run.createdAt} />,
            Duration: <Elapsed from={run.createdAt} to={run.finishedAt} />,
          }}
        />
      </div>
      {Object.keys(run.inputs ?? {}).length > 0 && (
        <Section title="Inputs">
          <pre className="code-block">{JSON.stringify(run.inputs, null, 2)}</pre>
        </Section>
      )}
    </>
  );
}
