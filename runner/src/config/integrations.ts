import { integrationName } from '@company-agents/shared/contract/agents';
import { costUsd } from '@company-agents/shared/money/amounts';
import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';
import { scope } from './services.ts';

/** Tools, by the server's name for them or the one that agents see. `*` matches any characters. */
const patterns = z.array(z.string().min(1).max(200)).max(500);

const common = {
  scope: scope.default('run'),
  /** The tools to expose to agents. */
  tools: patterns.default(['*']),
  /** The tools whose every call needs a person's approval. */
  approval: patterns.default([]),
  /** Dollars a call. The longest pattern that matches decides. */
  prices: z.record(z.string().min(1).max(200), costUsd).default({}),
  timeoutSec: z.number().min(1).max(3600).default(60),
};

const stdio = z.strictObject({
  type: z.literal('stdio').optional(),
  command: ofKind('program', z.string()).min(1),
  args: z.array(z.string()).default([]),
  env: z.record(z.string(), z.string()).default({}),
  cwd: ofKind('program', z.string()).optional(),
  ...common,
});

const http = z.strictObject({
  type: z.literal('http'),
  url: z.string().regex(/^(https?:\/\/|\{\{|\$\{)/, 'must start with http:// or https://'),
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
