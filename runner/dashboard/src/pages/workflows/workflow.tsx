import type { WorkflowDetail } from '@company-agents/shared/contract/workflows';
import { Link, useLocation } from 'wouter';
import { useCall, useGet } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { Checkbox, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { Page, Section } from '../../ui/layout.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { Loaded, Unreadable } from '../../ui/states.tsx';
import { ApplyWorkflow } from './apply.tsx';
import { Graph } from './graph.tsx';
import { WorkflowRuns } from './run-list.tsx';
import { Triggers } from './triggers.tsx';

export function WorkflowPage({ params }: { params: { workflowId: string } }) {
  const query = useGet('workflows.get', params);
  const actions = query.data && (
    <>
      <Remove workflow={query.data} />
      <ApplyWorkflow workflow={query.data} />
      <Start workflow={query.data} />
    </>
  );
  return (
    <Page title={query.data?.name ?? 'Workflow'} parent={['Workflows', '/workflows']} actions={actions}>
      <Loaded query={query}>
        {(workflow) => (
          <>
            <Unreadable record={workflow} />
            {workflow.description && <Markdown text={workflow.description} />}
            <Steps workflow={workflow} />
            <WorkflowRuns workflowId={workflow.id} />
            <Triggers triggers={workflow.triggers} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Steps({ workflow: { id, version, plan, stepIds } }: { workflow: WorkflowDetail }) {
  const [latest] = useGet('workflowRuns.list', { query: { workflowId: id, limit: 1 } }).data ?? [];
  const run = latest?.version === version ? latest : undefined;
  const steps = plan.steps.map((step, index) => ({
    ...step,
    name: stepIds[index] ?? `Step ${index + 1}`,
    status: run?.steps[index]?.status,
  }));
  const note = (
    <>
      Version {version}
      {run && (
        <>
          , as its{' '}
          <Link className="link" href={`/workflows/runs/${run.id}`}>
            latest run
          </Link>{' '}
          stands
        </>
      )}
    </>
  );
  return (
    <Section title="Steps" note={note}>
      <Graph steps={steps} />
    </Section>
  );
}

function Start({ workflow: { id: workflowId, definition } }: { workflow: WorkflowDetail }) {
  const call = useCall();
  const [, navigate] = useLocation();
  const declared = Object.entries(definition?.inputs ?? {});
  const face = { label: 'Run', icon: 'play', look: 'primary', needs: 'workflowRuns.create' } as const;

  async function start(values?: Values) {
    const read = (name: string, type: string) =>
      type === 'boolean'
        ? values?.checked(name)
        : type === 'number'
          ? values?.number(name)
          : values?.text(name);
    const inputs = Object.fromEntries(declared.map(([name, { type }]) => [name, read(name, type) ?? '']));
    const run = await call('workflowRuns.create', {
      workflowId,
      body: { id: values?.id, inputs, source: 'manual' },
    });
    navigate(`/workflows/runs/${run.id}`);
  }

  if (!declared.length) return <Action {...face} run={start} />;
  return (
    <FormButton {...face} title="Run the workflow" submit="Start the run" onSubmit={start}>
      {declared.map(([name, { type, description, default: usual }]) =>
        type === 'boolean' ? (
          <Checkbox key={name} label={name} name={name} defaultChecked={usual === true} />
        ) : (
          <TextField
            key={name}
            label={name}
            name={name}
            hint={description}
            type={type === 'number' ? 'number' : 'text'}
            step="any"
            required={usual !== ''}
            defaultValue={String(usual ?? '')}
          />
        ),
      )}
    </FormButton>
  );
}

function Remove({ workflow: { id: workflowId } }: { workflow: WorkflowDetail }) {
  const call = useCall();
  const [, navigate] = useLocation();
  return (
    <FormButton
      label="Remove"
      look="quiet"
      title="Remove this workflow?"
      submit="Remove it"
      needs="workflows.delete"
      onSubmit={() => call('workflows.delete', { workflowId }).then(() => navigate('/workflows'))}
    >
      <p>Its triggers go, and its runs under way are cancelled. Past runs stay readable.</p>
    </FormButton>
  );
}
