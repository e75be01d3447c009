import type { Agent } from '@company-agents/shared/contract/agents';
import { needsTrust } from '@company-agents/shared/contract/trust';
import { didYouMean, findName, misspeltName, nearestName } from '@company-agents/shared/input/names';
import { readBySchema } from '@company-agents/shared/input/read';
import { describeProblems } from '@company-agents/shared/parse';
import type { Config } from '../config/schema.ts';
import { settingsSchemaOf } from './agent-settings.ts';
import { RUNTIMES } from './clis/runtimes.ts';
import type { AdapterEntry } from './entry.ts';
import { hasListPrice, listedModels, namesModel } from './pricing/models.ts';
import { checkToolLists, type Finding } from './tool-check.ts';

export type AgentSettings = Pick<
  Agent,
  'adapterType' | 'adapterConfig' | 'model' | 'policy' | 'runtimeConfig'
>;

/** What this machine knows to check an agent against. */
export interface Known {
  adapters: Map<string, AdapterEntry>;
  config: Pick<Config, 'integrations' | 'prices'>;
}

/** Names that an agent CLI resolves to a model by itself. */
const MODEL_ALIAS = /^(default|best|auto|haiku|sonnet|opus|opusplan|pro|flash|flash-lite)(\[\w+\])?$/i;

const PROVIDERS = ['anthropic', 'openai', 'google', 'deepseek', 'groq', 'cerebras', 'x-ai', 'openrouter'];

/** Everything in an agent's settings that would not do what it says. */
export function checkAgent(agent: AgentSettings, known: Known): Finding[] {
  const { adapterType, policy } = agent;
  const { schedule, loop } = agent.runtimeConfig;
  const adapter = known.adapters.get(adapterType);
  const here = Object.keys(known.config.integrations);
  const granted = policy.integrations ?? [];
  const doubts = [
    ...granted
      .filter((name) => !here.includes(name) && misspeltName(name, here))
      .map((name) => `This machine has no integration "${name}".${didYouMean(name, here)}`),
    ...checkModel(agent, adapter, known),
    ...checkAllowedModels(agent, adapter, known),
    ...(schedule.enabled && !loop
      ? [
          'Its heartbeat starts nothing, since it has no standing instruction. Set one with --loop, or as runtimeConfig.loop. A task that is assigned to it starts without a heartbeat.',
        ]
      : []),
  ];
  return [
    ...checkToolLists(policy, { adapterType, adapter, integrations: [...here, ...granted] }),
    ...checkAdapterConfig(agent.adapterConfig, adapter),
    ...doubts.map((message) => ({ message, never: false })),
  ];
}

function checkAdapterConfig(settings: Agent['adapterConfig'], adapter: AdapterEntry | undefined): Finding[] {
  const schema = settingsSchemaOf(adapter);
  if (!schema || !Object.keys(settings).length) return [];
  const { value, unknownKeys, badValues } = readBySchema(schema, settings);
  const findings = [...unknownKeys, ...badValues].map(({ path, message }): Finding => {
    if (findName(String(path[0]), ['model']))
      return {
        message: `adapterConfig: "${String(path[0])}" is not applied there. Set the agent's own model, with --model.`,
        never: true,
      };
    // Settings written for Paperclip have many more keys, so only what stands for one of ours is refused.
    const meant = nearestName(String(path[0]), Object.keys(schema.shape));
    const never = meant !== undefined || needsTrust(adapter?.name ?? '');
    return { message: `adapterConfig: ${message}`, never };
  });
  const issues = findings.length ? [] : (schema.safeParse(value).error?.issues ?? []);
  if (issues.length) findings.push({ message: `adapterConfig: ${describeProblems(issues)}`, never: true });
  const relative = [settings.command, settings.args].flat().find((part) => /^\.\.?[\\/]/.test(String(part)));
  if (relative && !settings.cwd) {
    const message = `${relative} is looked for in the run's workspace, which starts empty. Give a full path, or a cwd.`;
    findings.push({ message, never: false });
  }
  return findings;
}

function checkModel(
  { model }: AgentSettings,
  adapter: AdapterEntry | undefined,
  { config }: Known,
): string[] {
  if (!model || adapter?.source !== 'built-in' || !RUNTIMES.some(({ name }) => name === adapter.name))
    return [];
  const priced = Object.keys(config.prices).flatMap((key) => [key, key.replace(/^[^/]*\//, '')]);
  if (MODEL_ALIAS.test(model) || findName(model, priced) || hasListPrice(model)) return [];
  const hint = didYouMean(model, [...priced, ...listedModels(adapter.abilities.provider)]);
  return [`The model "${model}" is not a known one, so it is priced at a cautious rate.${hint}`];
}

/** The meter compares each pattern with the model that a request names, so it knows no alias. */
function checkAllowedModels(
  { model, policy: { models } }: AgentSettings,
  adapter: AdapterEntry | undefined,
  { config }: Known,
): string[] {
  if (!models) return [];
  if (adapter && !adapter.plan)
    return [
      `Only the meter can limit an agent's models, and ${adapter.name} is not metered, so its runs will fail.`,
    ];
  const priced = Object.keys(config.prices);
  const isKnown = (pattern: string) =>
    priced.some((name) => namesModel(pattern, '', name)) ||
    PROVIDERS.some((provider) =>
      listedModels(provider).some((name) => namesModel(pattern, provider, name)),
    ) ||
    (!MODEL_ALIAS.test(pattern) && hasListPrice(pattern.replace(/\*$/, '')));
  const provider = adapter?.abilities.provider ?? '';
  const leavesOutOwn =
    model && !MODEL_ALIAS.test(model) && !models.some((pattern) => namesModel(pattern, provider, model));
  return [
    ...models
      .filter((pattern) => !isKnown(pattern))
      .map(
        (pattern) =>
          `models: "${pattern}" matches no known model. Write a whole name, or a pattern such as claude-sonnet-*.`,
      ),
    ...(leavesOutOwn ? [`models: the list leaves out the agent's own model, ${model}.`] : []),
  ];
}
