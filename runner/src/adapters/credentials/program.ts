import { type Lookup, type MeterPlan, type Upstream, withSecrets } from './plan.ts';

/** The three providers whose SDKs find their address and key in the environment. */
const VENDORS = {
  anthropic: {
    url: 'https://api.anthropic.com',
    urlVariable: 'ANTHROPIC_BASE_URL',
    keyVariable: 'ANTHROPIC_API_KEY',
  },
  openai: { url: 'https://api.openai.com/v1', urlVariable: 'OPENAI_BASE_URL', keyVariable: 'OPENAI_API_KEY' },
  google: {
    url: 'https://generativelanguage.googleapis.com',
    urlVariable: 'GOOGLE_GEMINI_BASE_URL',
    keyVariable: 'GEMINI_API_KEY',
  },
};

export function vendorUpstream(name: keyof typeof VENDORS, env: Lookup['env']): Upstream {
  const vendor = VENDORS[name];
  return {
    ...vendor,
    name,
    url: env[vendor.urlVariable] || vendor.url,
    key: env[vendor.keyVariable]?.trim(),
  };
}

/** Anthropic's SDKs send `ANTHROPIC_AUTH_TOKEN` as a bearer, which gateways and OpenRouter expect. */
export function anthropicUpstream(env: Lookup['env']): Upstream {
  const upstream = vendorUpstream('anthropic', env);
  const bearer = env.ANTHROPIC_AUTH_TOKEN?.trim();
  if (!bearer) return upstream;
  const headers = { authorization: `Bearer ${bearer}`, ...(upstream.key && { 'x-api-key': upstream.key }) };
  return { ...upstream, signIn: { headers: async () => headers, keys: () => [bearer] } };
}

/** For any program with `"meter": true`. */
export async function planProgram(lookup: Lookup): Promise<MeterPlan> {
  const env = await withSecrets(lookup);
  const upstreams = [
    anthropicUpstream(env),
    vendorUpstream('openai', env),
    vendorUpstream('google', env),
  ].map((each) => {
    const { key, signIn, urlVariable = '', keyVariable } = each;
    const problem = `This machine has no ${keyVariable}. Export it before starting company-agents up, or run: company-agents secret set ${keyVariable}`;
    return key || signIn || env[urlVariable] ? each : { ...each, problem };
  });
  return { reason: 'api_key', upstreams };
}
