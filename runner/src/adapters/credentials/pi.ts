import { join } from 'node:path';
import { readSettings } from './files.ts';
import { homeOf, type Lookup, type MeterPlan, withSecrets } from './plan.ts';
import { type Configured, isMeteredApi, planProviders } from './providers.ts';

interface Provider {
  baseUrl?: string;
  api?: string;
  apiKey?: string;
  models?: { api?: string; baseUrl?: string }[];
}

export const piFolder = (env: Lookup['env']): string =>
  env.PI_CODING_AGENT_DIR || join(homeOf(env), '.pi', 'agent');

export async function planPi(lookup: Lookup): Promise<MeterPlan> {
  const env = await withSecrets(lookup);
  const [models, logins] = [join(piFolder(env), 'models.json'), join(piFolder(env), 'auth.json')];
  // A key that starts with `!` is a command, which pi runs itself.
  const keyed = (key: string | undefined): Configured =>
    key?.startsWith('!')
      ? { obstacle: 'provider' }
      : {
          key: key?.replace(
            /\$([$!])|\$\{(\w+)\}|\$(\w+)/g,
            (_, escaped, a, b) => escaped ?? env[a ?? b] ?? '',
          ),
        };

  const configured: Record<string, Configured> = {};
  const { providers = {} } = readSettings<{ providers: Record<string, Provider> }>(models);
  for (const [name, { baseUrl, api, apiKey, models = [] }] of Object.entries(providers)) {
    const relayable = isMeteredApi(api) && models.every((model) => isMeteredApi(model.api) && !model.baseUrl);
    configured[name] = { url: baseUrl, ...keyed(apiKey), ...(!relayable && { obstacle: 'provider' }) };
  }
  // A stored credential wins over one in `models.json`.
  for (const [name, login] of Object.entries(
    readSettings<Record<string, { type: string; key?: string }>>(logins),
  ))
    configured[name] = {
      ...configured[name],
      ...(login?.type === 'api_key' ? keyed(login.key) : { obstacle: 'login' }),
    };

  const { defaultProvider } = readSettings<{ defaultProvider: string }>(join(piFolder(env), 'settings.json'));
  return planProviders(env, lookup.model ?? (defaultProvider && `${defaultProvider}/`), configured, [
    models,
    logins,
  ]);
}
