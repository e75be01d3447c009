import { UserError } from '../../base/errors.ts';
import { secretsNamedIn } from '../../config/secret-references.ts';
import type { Equip } from '../../run/setup.ts';
import type { SecretStore } from '../../vault/secrets.ts';
import type { TrustStore } from '../../vault/trusted-commands.ts';

/** Opens the secrets that a run's adapter templates name, and no others. `settings` is the adapter's entry in `config.json`. */
export const equipSecrets =
  (store: SecretStore, trust: TrustStore, settings: unknown): Equip =>
  async (setup, run) => {
    const { agent } = run.grant;
    const agents = secretsNamedIn(agent.adapterConfig);
    const allowed = () => agent.permissions.canAccessCompanySecrets || trust.trusts(run.companyId, agent);
    if (agents.length && !allowed()) {
      throw new UserError(
        `Its adapterConfig asks for the secret ${agents[0]}. That needs the permission canAccessCompanySecrets, or this machine's owner to approve the config.`,
      );
    }
    setup.secrets = await store.values([...secretsNamedIn(settings), ...agents]);
    for (const value of Object.values(setup.secrets)) run.secrets.add(value);
  };
