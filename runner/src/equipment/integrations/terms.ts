import { messageOf } from '@company-agents/shared/errors';
import { didYouMean } from '@company-agents/shared/input/names';
import type { Tool as McpTool } from '@modelcontextprotocol/sdk/types.js';
import { foldTool, toolsMatching, toolsMeantBy } from '../../adapters/tool-names.ts';
import type { IntegrationConfig } from '../../config/integrations.ts';
import { toolName } from './names.ts';

/** One of a server's tools, with the settings that the machine's owner gave it. */
export interface Offered {
  name: string;
  tool: McpTool;
  priceUsd: number;
  approval: boolean;
}

/** A server's tools on the terms in `config.json`, and a warning for each name there that matches none. */
export function offeredTools(
  integration: string,
  config: IntegrationConfig,
  tools: McpTool[],
  others: string[] = [],
): { offered: Offered[]; warnings: string[] } {
  const serverNames = tools.map(({ name }) => name);
  const seenAs = (tool: string) => toolName(integration, tool, new Set());
  const byServerName = (pattern: string) => toolsMatching([pattern], serverNames);
  const byAgentName = (pattern: string) =>
    foldTool(pattern).startsWith(foldTool(`${integration}_`))
      ? serverNames.filter(
          (tool) => toolsMatching([pattern], [`${integration}_${tool}`, seenAs(tool)]).length,
        )
      : [];
  const named = (pattern: string) => (byServerName(pattern).length ? byServerName : byAgentName)(pattern);
  const allNames = [...serverNames, ...serverNames.map(seenAs)];

  // Nothing says which tool a wrong name was meant to hold, so all are held until it is mended.
  const isWrong = (pattern: string) =>
    !named(pattern).length && (!pattern.includes('*') || toolsMeantBy(pattern, allNames).length > 0);
  const held = new Set(
    config.approval.some(isWrong)
      ? serverNames
      : config.approval.flatMap((pattern) => [...byServerName(pattern), ...byAgentName(pattern)]),
  );
  const lists = { tools: config.tools, approval: config.approval, prices: Object.keys(config.prices) };
  const warnings = Object.entries(lists).flatMap(([list, patterns]) =>
    patterns
      .filter((pattern) => pattern !== '*' && !named(pattern).length)
      .map((pattern) => {
        const effect =
          list === 'approval' && isWrong(pattern) ? ' Until it does, every call needs approval.' : '';
        return `integrations.${integration}.${list}: "${pattern}" matches none of its tools.${effect}${didYouMean(pattern, allNames)}`;
      }),
  );

  const exposed = new Set(config.tools.flatMap(named));
  const prices = Object.entries(config.prices)
    .sort(([a], [b]) => specificity(b) - specificity(a))
    .map(([pattern, usd]) => ({ names: named(pattern), usd }));
  const taken = new Set(others);
  const offered = tools.flatMap((tool): Offered[] => {
    if (!exposed.has(tool.name)) return [];
    const name = toolName(integration, tool.name, taken);
    taken.add(name);
    const priceUsd = prices.find(({ names }) => names.includes(tool.name))?.usd ?? 0;
    return [{ name, tool, priceUsd, approval: held.has(tool.name) }];
  });
  return { offered, warnings };
}

const specificity = (pattern: string) => (pattern.includes('*') ? pattern.length : Number.MAX_SAFE_INTEGER);

/** `fetch` says only that it failed, and keeps the reason in `cause`. */
export function reasonOf(error: unknown): string {
  const cause = error instanceof Error && error.cause ? ` (${messageOf(error.cause)})` : '';
  return `${messageOf(error)}${cause}`;
}
