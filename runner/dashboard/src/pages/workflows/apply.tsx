import type { WorkflowDetail } from '@company-agents/shared/contract/workflows';
import { useLocation } from 'wouter';
import { employed, useAgents } from '../../api/org.ts';
import { useCall } from '../../api/queries.ts';
import { FormButton } from '../../ui/actions.tsx';
import { EditButton } from '../../ui/edit.tsx';
import { TextArea } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { overlay } from '../../ui/overlay.ts';

const starter = (agent: string) => `name: Draft and review
steps:
  - id: draft
    agent: ${agent}
    prompt: Write a first draft.
  - id: review
    gate: Is the draft good?
`;

const sourceOf = ({ id, source }: WorkflowDetail) => ({ id, source });

/** Makes a workflow from its YAML, or gives one a new version. */
export function ApplyWorkflow({ workflow }: { workflow?: WorkflowDetail }) {
  const call = useCall();
  const [, navigate] = useLocation();
  const [agent] = employed(useAgents().data);
  async function apply(source = '') {
    const { id, webhooks } = await call('workflows.apply', { body: { source, files: workflow?.files } });
    navigate(`/workflows/${id}`);
    const secrets = webhooks.flatMap(({ url, secret }) => (secret ? [url, secret] : []));
    if (secrets.length)
      overlay.set({
        is: 'secret',
        title: 'Webhook address and secret',
        about: 'Give the sender the address and its secret.',
        secrets,
      });
  }
  const field = (source: string) => (
    <TextArea
      label="Workflow file (YAML)"
      name="source"
      code
      required
      defaultValue={source}
      hint="A workflow with the same slug gets a new version. Runs under way keep theirs."
    />
  );
  return workflow ? (
    <EditButton
      title="Edit the workflow"
      submit="Apply"
      record={sourceOf(workflow)}
      needs="workflows.apply"
      fieldsOf={(values: Values) => ({ source: values.text('source') })}
      read={() => call('workflows.get', { workflowId: workflow.id }).then(sourceOf)}
      save={({ source }) => apply(source)}
    >
      {({ source }) => field(source)}
    </EditButton>
  ) : (
    <FormButton
      label="New workflow"
      icon="plus"
      look="primary"
      title="New workflow"
      submit="Apply"
      needs="workflows.apply"
      draft="new workflow"
      onSubmit={(values) => apply(values.text('source'))}
    >
      {field(starter(agent?.slug ?? 'writer'))}
    </FormButton>
  );
}
