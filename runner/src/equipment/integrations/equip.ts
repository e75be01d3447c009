import { UserError } from '../../base/errors.ts';
import type { Run } from '../../run/run.ts';

/** Gives a run the tools of the integrations that its agent was granted. */
export async function equipIntegrations(run: Run): Promise<void> {
  const names = [...new Set(run.grant.agent.policy.integrations)];
  if (!names.length) return;
  const known = new Map(Object.entries(run.machine.config.current.integrations));
  const { IntegrationProxy } = await import('./proxy.ts');
  const proxies = names.map((name) => {
    const config = known.get(name);
    if (config) return new IntegrationProxy(run, name, config);
    throw new UserError(`The integration "${name}" has just been taken out of config.json.`);
  });
  // A cancel does not wait for a server that is slow to start.
  await Promise.race([Promise.all(proxies.map((proxy) => proxy.equip())), run.decided]);
}
