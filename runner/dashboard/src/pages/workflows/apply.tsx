import type { WorkflowDetail } from '@company-agents/shared/contract/workflows';
import { useLocation } from 'wouter';
import { employed, useAgents } from '../../api/org.ts';
import { useCall } from '../../api/queries.ts';
import { FormButton } from '../../ui/actions.tsx';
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

/** Makes a workflow from its YAML, or gives one a new version. */
export function ApplyWorkflow({ workflow }: { workflow?: WorkflowDetail }) {
  const call = useCall();
  const [, navigate] = useLocation();
  const [agent] = employed(useAgents().data);
  async function apply(values: Values) {
    const { id, webhooks } = await call('workflows.apply', {
      body: { source: values.text('source'), files: workflow?.files },
    });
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
  return (
    <FormButton
      label={workflow ? 'Edit' : 'New workflow'}
      icon={workflow ? undefined : 'plus'}
      look={workflow ? undefined : 'primary'}
      title={workflow ? 'Edit the workflow' : 'New workflow'}
      submit="Apply"
      needs="workflows.apply"
      onSubmit={apply}
    >
      <TextArea
        label="Workflow file (YAML)"
        name="source"
        code
        required
        defaultValue={workflow?.source ?? starter(agent?.slug ?? 'writer')}
        hint="A workflow with the same slug gets a new version. Runs under way keep theirs."
      />
    </FormButton>
  );
}
