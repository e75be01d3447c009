import { messageOf } from '@company-agents/shared/errors';
import type { Tool as McpTool } from '@modelcontextprotocol/sdk/types.js';
import { wildcard } from '../../base/wildcard.ts';
import type { IntegrationConfig } from '../../config/integrations.ts';
import { toolName } from './names.ts';

/** One of a server's tools, with the settings that the machine's owner gave it. */
export interface Offered {
  name: string;
  tool: McpTool;
  priceUsd: number;
  approval: boolean;
}

export function offeredTools(
  integration: string,
  config: IntegrationConfig,
  tools: McpTool[],
  others: string[] = [],
) {
  const taken = new Set(others);
  const prices = Object.entries(config.prices).sort(([a], [b]) => specificity(b) - specificity(a));
  return tools.flatMap((tool): Offered[] => {
    const matches = (pattern: string) => wildcard(pattern, tool.name);
    if (!config.tools.some(matches)) return [];
    const name = toolName(integration, tool.name, taken);
    taken.add(name);
    const priceUsd = prices.find(([pattern]) => matches(pattern))?.[1] ?? 0;
    return [{ name, tool, priceUsd, approval: config.approval.some(matches) }];
  });
}

const specificity = (pattern: string) => (pattern.includes('*') ? pattern.length : Number.MAX_SAFE_INTEGER);

/** `fetch` says only that it failed, and keeps the reason in `cause`. */
export function reasonOf(error: unknown): string {
  const cause = error instanceof Error && error.cause ? ` (${messageOf(error.cause)})` : '';
  return `${messageOf(error)}${cause}`;
}
