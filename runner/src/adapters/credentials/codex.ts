import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings } from './files.ts';
import { homeOf, type Lookup, type MeterPlan, reported, withSecrets } from './plan.ts';
import { vendorUpstream } from './program.ts';

export const codexHomeOf = (env: Lookup['env']): string => env.CODEX_HOME || join(homeOf(env), '.codex');

/** `CODEX_API_KEY` wins over a login, and a login over a key that was exported for other programs. */
export async function planCodex(lookup: Lookup): Promise<MeterPlan> {
  if (/model_provider|--oss\b|openai_base_url/.test(lookup.env.CODEX_EXTRA_ARGS ?? ''))
    return reported('provider');
  const login = join(codexHomeOf(lookup.env), 'auth.json');
  const signedIn = existsSync(login);
  const env = signedIn ? lookup.env : await withSecrets(lookup);
  const { OPENAI_API_KEY, tokens } = readSettings<{ OPENAI_API_KEY: string | null; tokens: object | null }>(
    login,
  );
  // `codex login --with-api-key` stores a key and no tokens.
  const stored = (!tokens && OPENAI_API_KEY) || undefined;
  const key = env.CODEX_API_KEY || (signedIn ? stored : env.OPENAI_API_KEY);
  if (!key) return reported(signedIn ? 'login' : 'no_key');
  const { name, url } = vendorUpstream('openai', env);
  return {
    reason: 'api_key',
    upstreams: [{ name, url, key: key.trim(), keyVariable: 'CODEX_API_KEY' }],
    keyFiles: [login],
    otherKeys: OPENAI_API_KEY ? [OPENAI_API_KEY] : [],
  };
}
