import { integrationName } from '@company-agents/shared/contract/agents';
import { costUsd } from '@company-agents/shared/money/amounts';
import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';
import { scope } from './services.ts';

/** Tools, by the server's name for them or the one that agents see. `*` matches any characters. */
const patterns = z.array(z.string().min(1).max(200)).max(500);

const common = {
  scope: scope
    .default('run')
    .describe(
      '`run` starts a server for each run. `pool` shares one among all runs of the machine, of any company.',
    ),
  tools: patterns
    .default(['*'])
    .describe("The tools to pass on, by the server's name or the one that agents see. `*` is a wildcard."),
  approval: patterns
    .default([])
    .describe(
      "The tools whose every call waits for a person's approval. While a name here matches no tool, all calls wait.",
    ),
  prices: z
    .record(z.string().min(1).max(200), costUsd)
    .default({})
    .describe('Dollars a call, by tool. An exact name wins, and then the longest pattern.'),
  timeoutSec: z
    .number()
    .min(1)
    .max(3600)
    .default(60)
    .describe('The time allowed for starting, and for each call.'),
};

const stdio = z.strictObject({
  type: z.literal('stdio').optional(),
  command: ofKind('program', z.string())
    .min(1)
    .describe(
      'The program. Settings take `{{secrets.NAME}}` and variables, and with the scope `run` also `{{workspacePath}}`, `{{run.id}}`, `{{task.id}}`, `{{agent.id}}`, `{{agent.slug}}` and `{{company.id}}`.',
    ),
  args: z.array(z.string()).default([]),
  env: z.record(z.string(), z.string()).default({}).describe('Its variables, besides a few basic ones.'),
  cwd: ofKind('program', z.string())
    .optional()
    .describe('Where it starts. The default is a folder of its own.'),
  ...common,
});

const http = z.strictObject({
  type: z.literal('http'),
  url: z
    .string()
    .regex(/^(https?:\/\/|\{\{|\$\{)/, 'must start with http:// or https://')
    .describe(
      'The address of a streamable HTTP server. Redirects are refused, since they would carry the headers.',
    ),
  headers: z.record(z.string(), z.string()).default({}),
  ...common,
});

const integration = z.discriminatedUnion('type', [stdio, http]);
export type IntegrationConfig = z.output<typeof integration>;

/** `integrations` in `config.json`: MCP servers, by the name under which agents are granted them. */
export const integrationsConfig = z.record(z.string(), integration).check(({ value, issues }) => {
  for (const name of Object.keys(value)) {
    const message = integrationName.safeParse(name).error?.issues[0]?.message;
    if (message) issues.push({ code: 'custom', input: name, path: [name], message: `the name ${message}` });
  }
});
