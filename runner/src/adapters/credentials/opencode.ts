import { dirname, join, resolve } from 'node:path';
import { parseSettings, readSettings, readText } from './files.ts';
import { homeOf, type Lookup, type MeterPlan, withSecrets } from './plan.ts';
import { type Configured, planProviders } from './providers.ts';

const XDG_HOMES = { DATA: '.local/share', STATE: '.local/state', CACHE: '.cache', CONFIG: '.config' };
const METERED_SDK =
  /^(@ai-sdk\/(anthropic|openai|openai-compatible|google|groq|cerebras|xai)|@openrouter\/ai-sdk-provider)$/;

interface Settings {
  model: string;
  provider: Record<string, { npm?: string; api?: string; options?: { baseURL?: string; apiKey?: string } }>;
}

export const openCodeFolder = (env: Lookup['env'], kind: keyof typeof XDG_HOMES): string =>
  join(env[`XDG_${kind}_HOME`] || join(homeOf(env), XDG_HOMES[kind]), 'opencode');

export async function planOpenCode(lookup: Lookup): Promise<MeterPlan> {
  const env = await withSecrets(lookup);
  const folders = [openCodeFolder(env, 'CONFIG'), env.OPENCODE_CONFIG_DIR ?? []].flat();
  const files = [
    ...folders.flatMap((folder) =>
      ['config.json', 'opencode.json', 'opencode.jsonc'].map((name) => join(folder, name)),
    ),
    ...(env.OPENCODE_CONFIG ? [env.OPENCODE_CONFIG] : []),
  ];
  const logins = join(openCodeFolder(env, 'DATA'), 'auth.json');
  const keyFiles = [logins, ...files];
  const configured: Record<string, Configured> = {};
  for (const [name, login] of Object.entries(
    readSettings<Record<string, { type: string; key?: string }>>(logins),
  ))
    configured[name] = login?.type === 'api' ? { key: login.key } : { obstacle: 'login' };

  // Later settings are merged over earlier ones, and all of them over a stored key.
  const layers = [
    ...files.map((path) => ({ folder: dirname(path), ...readSettings<Settings>(path) })),
    { folder: '.', ...parseSettings<Settings>(env.OPENCODE_CONFIG_CONTENT ?? '', 'OPENCODE_CONFIG_CONTENT') },
  ];
  for (const { folder, provider = {} } of layers) {
    const fill = (text: string | undefined) =>
      text?.replace(/\{(env|file):([^}]+)\}/g, (_, kind, name: string) => {
        if (kind === 'env') return env[name] ?? '';
        const path = resolve(folder, name.replace(/^~(?=\/)/, homeOf(env)));
        keyFiles.push(path);
        return readText(path).trim();
      });
    for (const [name, { npm, api, options }] of Object.entries(provider)) {
      const before = configured[name];
      configured[name] = {
        url: fill(options?.baseURL ?? api) || before?.url,
        key: fill(options?.apiKey) || before?.key,
        obstacle: before?.obstacle ?? (npm && !METERED_SDK.test(npm) ? 'provider' : undefined),
      };
    }
  }
  return planProviders(
    env,
    lookup.model ?? layers.findLast(({ model }) => model)?.model,
    configured,
    keyFiles,
  );
}
