import type { ServiceName } from '@company-agents/shared/contract/agents';
import { UserError } from '../../base/errors.ts';
import type { Settings } from '../../config/services.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import type { Equip } from '../../run/setup.ts';
import type { ServiceAccess } from './access.ts';
import type { ServicePool } from './pool.ts';

const SERVICES: {
  [Name in ServiceName]: () => Promise<(access: ServiceAccess, settings: Settings[Name]) => void>;
} = {
  processes: async () => (await import('./processes.ts')).equipProcesses,
  preview: async () => (await import('./preview.ts')).equipPreview,
  crawler: async () => (await import('./crawler.ts')).equipCrawler,
  images: async () => (await import('./images.ts')).equipImages,
};

/** Gives a run the services that its agent was granted. None starts before its first call. */
export const equipServices =
  (offered: Partial<Settings>, pool: ServicePool, supervisor: Supervisor): Equip =>
  async (setup, run) => {
    for (const name of new Set(run.grant.agent.policy.services))
      await equipService({ pool, supervisor, setup, run }, name, offered[name]);
  };

async function equipService<Name extends ServiceName>(
  access: ServiceAccess,
  name: Name,
  settings: Settings[Name] | undefined,
): Promise<void> {
  if (!settings) throw new UserError(`The service "${name}" has just been taken out of config.json.`);
  (await SERVICES[name]())(access, settings);
}
