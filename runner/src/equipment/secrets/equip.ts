import { UserError } from '../../base/errors.ts';
import { secretsNamedIn } from '../../config/secret-references.ts';
import type { Run } from '../../run/run.ts';
import { SecretStore } from '../../vault/secrets.ts';

/** Opens the secrets that a run's adapter templates name, and no others. */
export async function equipSecrets(run: Run): Promise<void> {
  const { machine, grant, link } = run;
  const { agent } = grant;
  const agents = secretsNamedIn(agent.adapterConfig);
  const allowed = () =>
    agent.permissions.canAccessCompanySecrets || machine.trust.trusts(link.companyId, agent);
  if (agents.length && !allowed()) {
    throw new UserError(
      `Its adapterConfig asks for the secret ${agents[0]}. That needs the permission canAccessCompanySecrets, or this machine's owner to approve the config.`,
    );
  }
  const owners = secretsNamedIn(machine.config.current.adapters[run.adapter.name]);
  run.setup.secrets = await new SecretStore(machine.home, machine.vault).values([...owners, ...agents]);
  for (const value of Object.values(run.setup.secrets)) run.secrets.add(value);
}
