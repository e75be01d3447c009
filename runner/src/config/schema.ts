import { acceptConfig } from '@company-agents/shared/contract/acceptance';
import { identifier, name } from '@company-agents/shared/contract/common';
import { phoneUrl } from '@company-agents/shared/contract/settings';
import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';
import { adapterConfig } from './adapters.ts';
import { githubConfig } from './github.ts';
import { integrationsConfig } from './integrations.ts';
import { priceOverrides } from './prices.ts';
import { allowedRepositories, repositoriesConfig } from './repositories.ts';
import { archiveSchedules, retentionSettings } from './retention.ts';
import { sandboxConfig } from './sandbox.ts';
import { servicesConfig } from './services.ts';

/** `config.json`: what the machine's owner has decided. Nothing from the control plane can change it. */
export const configFile = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1, 'must be 1; a higher one needs a newer company-agents').default(1),
  /** How this machine is listed. It defaults to the host name. */
  name: name.optional(),
  labels: z.array(identifier).max(50).default([]),
  maxRuns: z.int().min(0).max(1000).default(4),
  accept: acceptConfig.default({}),
  /** How long a run may stay frozen in an outage before it is killed. */
  maxFrozenSec: z.number().min(0).max(604_800).default(3600),
  runsDir: ofKind('path', z.string()).min(1).optional(),
  /** Turns phone access on. */
  phoneUrl: phoneUrl.optional(),
  retention: retentionSettings.prefault({}),
  archives: archiveSchedules.default({}),
  adapters: z.record(identifier, adapterConfig).default({}),
  integrations: integrationsConfig.default({}),
  services: servicesConfig.default({}),
  sandbox: sandboxConfig.prefault({}),
  repositories: repositoriesConfig.default({}),
  /** The only repositories that this machine works on. Without it, any. */
  allowedRepositories: allowedRepositories.optional(),
  github: githubConfig.prefault({}),
  /** For imported agents that name none. It defaults to the first agent CLI that is installed. */
  defaultAdapter: identifier.optional(),
  /** Folders and git repositories of templates. */
  catalogs: z.array(ofKind('path', z.string()).min(1)).max(50).default([]),
  /** `off` leaves the agent CLIs holding their API keys, and trusts the costs that they report. */
  meter: z.enum(['auto', 'off']).default('auto'),
  prices: priceOverrides.default({}),
});

export type Config = z.output<typeof configFile>;
