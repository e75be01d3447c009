import type { Agent } from '@company-agents/shared/contract/agents';
import { useCall, useCan, useGet } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { Section } from '../../ui/layout.tsx';
import { overlay } from '../../ui/overlay.ts';
import { Notice } from '../../ui/states.tsx';

/** An agent's own command runs on a machine only after that machine's owner has read it and said yes. */
export function CommandTrust({ agent: { id: agentId } }: { agent: Agent }) {
  const call = useCall();
  const trust = useGet('trust.get', useCan('trust.get') && { agentId }).data;
  if (!trust?.needed) return null;
  const action = trust.trusted ? (
    <Action label="Stop allowing" run={() => call('trust.revoke', { agentId })} />
  ) : (
    <Action
      label="Allow on this machine"
      look="primary"
      run={() => call('trust.grant', { agentId, body: { digest: trust.digest } })}
    />
  );
  return (
    <Section title="Command">
      <Notice tone={trust.trusted ? 'plain' : 'warn'} action={action}>
        {trust.trusted
          ? 'This machine may run it.'
          : 'This machine will not run it until you allow exactly this.'}
      </Notice>
      <pre className="code-block">{JSON.stringify(trust.adapterConfig, null, 2)}</pre>
    </Section>
  );
}

export function AgentKeys({ agent: { id: agentId } }: { agent: Agent }) {
  const call = useCall();
  const keys = useGet('agentKeys.list', { agentId }).data?.filter(({ revokedAt }) => !revokedAt) ?? [];
  async function create(values: Values) {
    const { token } = await call('agentKeys.create', { agentId, body: { name: values.text('name') } });
    overlay.set({
      is: 'secret',
      title: 'The new key',
      about: "It has this agent's rights, and no others.",
      secrets: [token],
    });
  }
  return (
    <Section
      title="API keys"
      note={keys.length ? '' : 'None'}
      actions={
        <FormButton
          label="New key"
          icon="plus"
          look="quiet"
          title="New API key"
          submit="Create key"
          needs="agentKeys.create"
          onSubmit={create}
        >
          <TextField
            label="Name"
            name="name"
            required
            hint="For an agent that runs elsewhere and calls this machine's gateway."
          />
        </FormButton>
      }
    >
      {keys.length > 0 && (
        <ul className="card rows">
          {keys.map(({ id: agentKeyId, name }) => (
            <li key={agentKeyId} className="row">
              <span className="grow clip">{name}</span>
              <FormButton
                label="Revoke"
                look="quiet"
                title="Revoke this key?"
                submit="Revoke"
                needs="agentKeys.revoke"
                onSubmit={() => call('agentKeys.revoke', { agentId, agentKeyId })}
              >
                <p>Whatever uses {name} is refused from now on.</p>
              </FormButton>
            </li>
          ))}
        </ul>
      )}
    </Section>
  );
}
