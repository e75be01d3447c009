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
  name: name.optional().describe('How this machine is listed. The default is its host name.'),
  labels: z.array(identifier).max(50).default([]).describe('Labels that agents and tasks can ask for.'),
  maxRuns: z
    .int()
    .min(0)
    .max(1000)
    .default(4)
    .describe('How many runs may go on at once, over all companies. With 0 the machine runs nothing.'),
  accept: acceptConfig
    .default({})
    .describe(
      'The work that this machine takes. A list that is left out allows everything, and an empty one nothing.',
    ),
  maxFrozenSec: z
    .number()
    .min(0)
    .max(604_800)
    .default(3600)
    .describe('How long a run may stay frozen in an outage before it is killed.'),
  runsDir: ofKind('path', z.string())
    .min(1)
    .optional()
    .describe('Where workspaces go. The default is `runs/` beside this file.'),
  phoneUrl: phoneUrl
    .optional()
    .describe('The HTTPS address through which a phone signs in. Changing it signs every phone out.'),
  retention: retentionSettings
    .prefault({})
    .describe('How long this machine keeps finished work. It is applied every hour.'),
  archives: archiveSchedules
    .default({})
    .describe('The companies that this machine archives each day, by id. `archive schedule` writes it.'),
  adapters: z
    .record(identifier, adapterConfig)
    .default({})
    .describe(
      'Your own programs, HTTP agents and modules. One with the name of a built-in adapter replaces it.',
    ),
  integrations: integrationsConfig
    .default({})
    .describe('MCP servers. A name has up to 24 lower-case letters, digits and dashes.'),
  services: servicesConfig
    .default({})
    .describe('The services that this machine offers. An empty object offers one with its defaults.'),
  sandbox: sandboxConfig.prefault({}).describe('How agents are confined.'),
  repositories: repositoriesConfig
    .default({})
    .describe('Settings by repository. Any spelling of an address matches, and so does a pattern with `*`.'),
  allowedRepositories: allowedRepositories
    .optional()
    .describe('The only repositories, submodules included, that this machine works on. The default is any.'),
  github: githubConfig.prefault({}).describe('How this machine speaks to GitHub.'),
  defaultAdapter: identifier
    .optional()
    .describe(
      'The adapter for `init`, and for imported agents that name none. The default is the first runtime that is installed.',
    ),
  catalogs: z
    .array(ofKind('path', z.string()).min(1))
    .max(50)
    .default([])
    .describe(
      'Folders and git repositories of templates. A built-in template wins, and then the earlier catalog.',
    ),
  meter: z
    .enum(['auto', 'off'])
    .default('auto')
    .describe('With `off`, the built-in runtimes hold their own API keys and report their own costs.'),
  prices: priceOverrides
    .default({})
    .describe(
      'Dollars per million tokens, by `model` or `provider/model`. A cache rate that is left out is the input rate.',
    ),
});

export type Config = z.output<typeof configFile>;
