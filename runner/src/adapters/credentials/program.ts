import { UserError } from '../../base/errors.ts';
import { secretsNamedIn, secretVariables } from '../../config/secret-references.ts';
import { expand } from '../sdk/templates.ts';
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

/** The machine's addresses and keys, under those in a program's own `env`. */
async function settingsOf(lookup: Lookup, templates: Record<string, string>): Promise<Lookup['env']> {
  const [env, secrets] = [await withSecrets(lookup), await lookup.secrets()];
  const own = (name: string) => {
    const template = templates[name] ?? '';
    const unset = secretsNamedIn(template).find((secret) => !(secret in secrets));
    if (unset)
      throw new UserError(`There is no secret ${unset}. Add it with: company-agents secret set ${unset}`);
    return expand(template, secretVariables(secrets), lookup.env, () => {});
  };
  for (const [vendor, { url, urlVariable, keyVariable }] of Object.entries(VENDORS)) {
    const keys = vendor === 'anthropic' ? [keyVariable, 'ANTHROPIC_AUTH_TOKEN'] : [keyVariable];
    const address = own(urlVariable);
    // The machine's key is for the machine's provider, and goes to no other address.
    const elsewhere = address && URL.parse(address)?.origin !== URL.parse(env[urlVariable] || url)?.origin;
    if (elsewhere || keys.some(own)) for (const name of keys) env[name] = own(name) || undefined;
    if (address) env[urlVariable] = address;
  }
  return env;
}

/** For any program with `"meter": true`. `ownEnv` is the `env` in its settings. */
export async function planProgram(lookup: Lookup, ownEnv: Record<string, string> = {}): Promise<MeterPlan> {
  const env = await settingsOf(lookup, ownEnv);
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
