import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { readSettings, readText } from './files.ts';
import { homeOf, type Lookup, type MeterPlan, reported, withSecrets } from './plan.ts';
import { vendorUpstream } from './program.ts';

const KEY_LOGIN = 'gemini-api-key';
const GOOGLE_LOGIN = 'oauth-personal';

export const geminiFolderOf = (env: Lookup['env']): string =>
  join(env.GEMINI_CLI_HOME || homeOf(env), '.gemini');

export const geminiSettings = (env: Lookup['env']) =>
  readSettings<{ security: { auth?: { selectedType?: string } }; privacy: object }>(
    join(geminiFolderOf(env), 'settings.json'),
  );

const withDotEnv = (env: Lookup['env']): Lookup['env'] => ({
  ...parseEnv(readText(join(geminiFolderOf(env), '.env'))),
  ...Object.fromEntries(Object.entries(env).filter(([, value]) => value)),
});

/**
 * How it signs in. A key wins over a stored personal login, which Google no longer serves.
 * A Code Assist licence, which is known by its Cloud project, is still served and so still wins.
 */
export function geminiAuthType(given: Lookup['env']): string | undefined {
  const env = withDotEnv(given);
  const stored = geminiSettings(env).security?.auth?.selectedType;
  const retired = stored === GOOGLE_LOGIN && !env.GOOGLE_CLOUD_PROJECT && !env.GOOGLE_CLOUD_PROJECT_ID;
  if (stored && !retired) return stored;
  if (env.GOOGLE_GENAI_USE_VERTEXAI === 'true') return 'vertex-ai';
  return env.GEMINI_API_KEY ? KEY_LOGIN : stored;
}

export async function planGeminiCli(lookup: Lookup): Promise<MeterPlan> {
  const env = withDotEnv(await withSecrets(lookup));
  const type = geminiAuthType(env);
  if (type && type !== KEY_LOGIN) return reported(type === GOOGLE_LOGIN ? 'login' : 'cloud');
  if (!env.GEMINI_API_KEY) return reported(type ? 'login' : 'no_key');
  return {
    reason: 'api_key',
    upstreams: [vendorUpstream('google', env)],
    keyFiles: [join(geminiFolderOf(env), '.env')],
    otherKeys: env.GOOGLE_API_KEY ? [env.GOOGLE_API_KEY] : [],
  };
}
