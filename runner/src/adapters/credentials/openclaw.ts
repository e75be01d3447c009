import { globSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { parseEnv } from 'node:util';
import { readSettings, readText } from './files.ts';
import { homeOf, type Lookup, type MeterPlan, reported, withSecrets } from './plan.ts';
import { type Configured, isMeteredApi, planProviders } from './providers.ts';

interface Provider {
  baseUrl?: string;
  api?: string;
  auth?: string;
  apiKey?: string | { source: string; id: string };
  models?: { api?: string; baseUrl?: string }[];
}

interface Settings {
  $include: unknown;
  agents: { defaults?: { model?: string | { primary?: string } } };
  auth: { profiles?: Profiles };
  models: { providers?: Record<string, Provider>; $include?: unknown };
}

type Profiles = Record<string, { provider: string }>;

export function openClawPaths(env: Lookup['env']): { state: string; config: string } {
  const state = env.OPENCLAW_STATE_DIR || join(env.OPENCLAW_HOME || homeOf(env), '.openclaw');
  return { state, config: env.OPENCLAW_CONFIG_PATH || join(state, 'openclaw.json') };
}

export async function planOpenClaw(lookup: Lookup): Promise<MeterPlan> {
  const { state, config } = openClawPaths(lookup.env);
  const dotEnv = join(state, '.env');
  const env: Lookup['env'] = { ...parseEnv(readText(dotEnv)), ...(await withSecrets(lookup)) };
  const { agents, auth, models, $include } = readSettings<Settings>(config);
  // An included file may name another address for a provider, to which its key belongs.
  if ($include || JSON.stringify(models ?? {}).includes('"$include"')) return reported('provider');
  const fill = (text: string | undefined) => text?.replace(/\$\{(\w+)\}/g, (_, name) => env[name] ?? '');

  const configured: Record<string, Configured> = {};
  for (const [name, provider] of Object.entries(models?.providers ?? {})) {
    const { baseUrl, api, auth, apiKey, models = [] } = provider;
    const relayable =
      [api, ...models.map((model) => model.api)].every(isMeteredApi) &&
      !models.some((model) => model.baseUrl) &&
      (typeof apiKey !== 'object' || apiKey.source === 'env');
    configured[name] = {
      url: fill(baseUrl),
      key: typeof apiKey === 'object' ? env[apiKey.id] : fill(apiKey),
      obstacle: (auth ?? 'api-key') !== 'api-key' ? 'login' : relayable ? undefined : 'provider',
    };
  }
  // OpenClaw rotates among its stored profiles and prefers them to a key, so their providers are left to it.
  for (const { provider } of [...Object.values(auth?.profiles ?? {}), ...storedProfiles(state)])
    configured[provider] = { ...configured[provider], obstacle: 'login' };

  const standard = agents?.defaults?.model;
  const model = lookup.model ?? (typeof standard === 'object' ? standard.primary : standard);
  return planProviders(env, model, configured, [config, dotEnv]);
}

function storedProfiles(state: string): Profiles[string][] {
  return globSync(['state/openclaw.sqlite', 'agents/*/agent/openclaw-agent.sqlite'], { cwd: state }).flatMap(
    (file) => {
      try {
        using database = new DatabaseSync(join(state, file), { readOnly: true });
        const rows = database.prepare('select store_json from auth_profile_store').all();
        return rows.flatMap((row) =>
          Object.values<Profiles[string]>(JSON.parse(String(row.store_json)).profiles ?? {}),
        );
      } catch {
        // The table is made with the first profile.
        return [];
      }
    },
  );
}
