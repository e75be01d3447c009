import type { ServiceName } from '@company-agents/shared/contract/agents';
import { UserError } from '../../base/errors.ts';
import type { Settings } from '../../config/services.ts';
import type { Run } from '../../run/run.ts';

const SERVICES: { [Name in ServiceName]: () => Promise<(run: Run, settings: Settings[Name]) => void> } = {
  processes: async () => (await import('./processes.ts')).equipProcesses,
  preview: async () => (await import('./preview.ts')).equipPreview,
  crawler: async () => (await import('./crawler.ts')).equipCrawler,
  images: async () => (await import('./images.ts')).equipImages,
};

/** Gives a run the services that its agent was granted. None starts before its first call. */
export async function equipServices(run: Run): Promise<void> {
  for (const name of new Set(run.grant.agent.policy.services)) await equipService(run, name);
}

async function equipService<Name extends ServiceName>(run: Run, name: Name): Promise<void> {
  const offered: Partial<Settings> = run.machine.config.current.services;
  const settings = offered[name];
  if (!settings) throw new UserError(`The service "${name}" has just been taken out of config.json.`);
  (await SERVICES[name]())(run, settings as Settings[Name]);
}
