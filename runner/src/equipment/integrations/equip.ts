import { UserError } from '../../base/errors.ts';
import { whenAborted } from '../../base/wait.ts';
import type { Config } from '../../config/schema.ts';
import type { Equip } from '../../run/setup.ts';
import type { IntegrationAccess } from './proxy.ts';

/** Gives a run the tools of the integrations that its agent was granted. */
export const equipIntegrations =
  (configured: Config['integrations'], parts: Omit<IntegrationAccess, 'setup' | 'run'>): Equip =>
  async (setup, run) => {
    const names = [...new Set(run.grant.agent.policy.integrations)];
    if (!names.length) return;
    const known = new Map(Object.entries(configured));
    const { IntegrationProxy } = await import('./proxy.ts');
    const proxies = names.map((name) => {
      const config = known.get(name);
      if (config) return new IntegrationProxy({ ...parts, setup, run }, name, config);
      throw new UserError(`The integration "${name}" has just been taken out of config.json.`);
    });
    // A cancel does not wait for a server that is slow to start.
    await Promise.race([Promise.all(proxies.map((proxy) => proxy.equip())), whenAborted(run.signal)]);
  };
