import type { MeteringReason } from '@company-agents/shared/contract/metering';
import { type Lookup, type MeterPlan, reported, type Upstream } from './plan.ts';

// For the runtimes that can use any provider: OpenCode, pi and OpenClaw.

/** The providers that all three have built in, and whose formats the meter reads. */
const BUILT_IN: Record<string, { url: string; variables: string[] }> = {
  anthropic: { url: 'https://api.anthropic.com/v1', variables: ['ANTHROPIC'] },
  openai: { url: 'https://api.openai.com/v1', variables: ['OPENAI'] },
  google: {
    url: 'https://generativelanguage.googleapis.com/v1beta',
    variables: ['GEMINI', 'GOOGLE_GENERATIVE_AI', 'GOOGLE_GEMINI'],
  },
  openrouter: { url: 'https://openrouter.ai/api/v1', variables: ['OPENROUTER'] },
  deepseek: { url: 'https://api.deepseek.com', variables: ['DEEPSEEK'] },
  groq: { url: 'https://api.groq.com/openai/v1', variables: ['GROQ'] },
  cerebras: { url: 'https://api.cerebras.ai/v1', variables: ['CEREBRAS'] },
  xai: { url: 'https://api.x.ai/v1', variables: ['XAI'] },
};
const CLOUD = /bedrock|vertex|azure|foundry/;

/** What a runtime's own files say of one provider. */
export interface Configured {
  url?: string;
  key?: string;
  /** Why the meter cannot stand in front of it. */
  obstacle?: Exclude<MeteringReason, 'api_key'>;
}

/**
 * A run is metered if its model's provider can be. With no provider named, every one that is set up must be,
 * since the runtime may choose any.
 */
export function planProviders(
  env: Lookup['env'],
  model: string | undefined,
  configured: Record<string, Configured>,
  keyFiles: string[],
): MeterPlan {
  const upstreams: Upstream[] = [];
  const obstacles = new Map<string, Configured['obstacle']>();
  const keys: (string | undefined)[] = [];
  for (const name of new Set([...Object.keys(BUILT_IN), ...Object.keys(configured)])) {
    const builtIn = Object.hasOwn(BUILT_IN, name) ? BUILT_IN[name] : undefined;
    const variable = (suffix: string) =>
      builtIn?.variables.map((prefix) => env[`${prefix}_${suffix}`]).find(Boolean);
    const own = configured[name] ?? {};
    const key = (own.key || variable('API_KEY'))?.trim();
    const url = own.url || withVersion(variable('BASE_URL'), builtIn?.url) || builtIn?.url;
    const signedIn = variable('OAUTH_TOKEN') || variable('AUTH_TOKEN') || key?.startsWith('sk-ant-oat');
    const obstacle = CLOUD.test(name)
      ? 'cloud'
      : (own.obstacle ?? (signedIn ? 'login' : url ? undefined : 'provider'));
    keys.push(key, variable('API_KEY'));
    if (obstacle) obstacles.set(name, obstacle);
    else if (url && key)
      upstreams.push({ name, url, key, keyVariable: builtIn && `${builtIn.variables[0]}_API_KEY` });
    else if (own.url) obstacles.set(name, 'no_key');
  }
  const otherKeys = keys.filter((key) => key !== undefined);
  const metered: MeterPlan = { reason: 'api_key', upstreams, keyFiles, otherKeys };
  const chosen = model?.match(/^([^/]+)\//)?.[1];
  if (chosen === undefined)
    return upstreams.length && !obstacles.size ? metered : reported([...obstacles.values()][0] ?? 'no_key');
  if (upstreams.some(({ name }) => name === chosen)) return metered;
  const unknown = CLOUD.test(chosen) ? 'cloud' : Object.hasOwn(BUILT_IN, chosen) ? 'no_key' : 'provider';
  return reported(obstacles.get(chosen) ?? unknown);
}

/** Anthropic's and Google's variables usually leave the version out, and some runtimes do not add it. */
function withVersion(url: string | undefined, standard: string | undefined): string | undefined {
  const version = standard?.match(/(?:anthropic|googleapis)\.com(\/v1\w*)$/)?.[1];
  return url && version && !/\/v1\w*\/?$/.test(url) ? url.replace(/\/?$/, version) : url;
}

/** The names by which pi and OpenClaw know the formats that the meter reads. */
export const isMeteredApi = (api: string | undefined): boolean =>
  !api ||
  ['anthropic-messages', 'openai-responses', 'openai-completions', 'google-generative-ai'].includes(api);
