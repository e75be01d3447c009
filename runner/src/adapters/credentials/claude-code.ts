import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { keyFromCommand } from '../../host/key-command.ts';
import { readSettings, readText } from './files.ts';
import { homeOf, type Lookup, type MeterPlan, reported, type Upstream, withSecrets } from './plan.ts';
import { anthropicUpstream } from './program.ts';

const CLOUD = /^CLAUDE_CODE_USE_(BEDROCK|VERTEX|FOUNDRY|MANTLE|ANTHROPIC_AWS)$/;
const SUBSCRIPTION_TOKEN = /^sk-ant-oat/;
const HELPER = "Claude Code's apiKeyHelper";
/** How long Claude Code itself keeps a helper's key. */
const HELPER_TTL_MS = 300_000;

interface Settings {
  apiKeyHelper: string;
  env: Record<string, string>;
}

const settingsPath = (env: Lookup['env']) =>
  join(env.CLAUDE_CONFIG_DIR || join(homeOf(env), '.claude'), 'settings.json');

/** The owner's `apiKeyHelper`, with the gateway that their settings name beside it. */
function helperOf(env: Lookup['env']): { command: string; url: string | undefined } | undefined {
  const path = settingsPath(env);
  // The file is not loaded for anything else, so a fault in it matters only if it has a helper.
  if (!readText(path).includes('apiKeyHelper')) return undefined;
  const settings = readSettings<Settings>(path);
  return settings.apiKeyHelper
    ? { command: settings.apiKeyHelper, url: settings.env?.ANTHROPIC_BASE_URL }
    : undefined;
}

const usesCloud = (env: Lookup['env']) =>
  Object.entries(env).some(([name, value]) => CLOUD.test(name) && /^(1|true|yes|on)$/i.test(value ?? ''));

/** With the meter off, the helper is asked once, and Claude Code holds its key. */
export async function helperVariables(env: Lookup['env']): Promise<Lookup['env']> {
  const helper = !usesCloud(env) && !env.ANTHROPIC_AUTH_TOKEN && !env.ANTHROPIC_API_KEY && helperOf(env);
  if (!helper) return {};
  const key = await keyFromCommand(helper.command, HELPER);
  return {
    ANTHROPIC_API_KEY: key,
    ANTHROPIC_AUTH_TOKEN: key,
    ...(helper.url && { ANTHROPIC_BASE_URL: helper.url }),
  };
}

/** Follows Claude Code's own order: a cloud, a token or key in the environment, a helper, and then a login. */
export async function planClaudeCode(lookup: Lookup): Promise<MeterPlan> {
  const { env } = lookup;
  if (usesCloud(env)) return reported('cloud');
  const upstreamIn = (from: Lookup['env']) =>
    anthropicUpstream({ ...from, ANTHROPIC_BASE_URL: from.ANTHROPIC_BASE_URL || from.LLM_BASE_URL });
  const metered = (upstream: Upstream): MeterPlan => ({
    reason: 'api_key',
    upstreams: [upstream],
    keyFiles: [settingsPath(env)],
  });

  const exported = env.ANTHROPIC_AUTH_TOKEN || env.ANTHROPIC_API_KEY;
  if (exported) return SUBSCRIPTION_TOKEN.test(exported) ? reported('login') : metered(upstreamIn(env));
  const helper = helperOf(env);
  if (helper) {
    const ttlMs = Number(env.CLAUDE_CODE_API_KEY_HELPER_TTL_MS) || HELPER_TTL_MS;
    const upstream = upstreamIn({ ...env, ANTHROPIC_BASE_URL: helper.url || env.ANTHROPIC_BASE_URL });
    return metered({ ...upstream, signIn: signInByHelper(helper.command, ttlMs) });
  }
  if (isSignedIn(env)) return reported('login');
  const stored = upstreamIn(await withSecrets(lookup));
  return stored.key || stored.signIn ? metered(stored) : reported('no_key');
}

/** On macOS the login is in the keychain, and only the account's record is in a file. */
function isSignedIn(env: Lookup['env']): boolean {
  const [folder, home] = [env.CLAUDE_CONFIG_DIR, homeOf(env)];
  return (
    Boolean(env.CLAUDE_CODE_OAUTH_TOKEN) ||
    existsSync(join(folder || join(home, '.claude'), '.credentials.json')) ||
    /"(oauthAccount|primaryApiKey)"/.test(readText(join(folder || home, '.claude.json')))
  );
}

function signInByHelper(command: string, ttlMs: number): Upstream['signIn'] {
  const keys = new Set<string>();
  let current: Promise<string> | undefined;
  let expiresAt = 0;
  const expire = () => {
    expiresAt = 0;
  };
  return {
    async headers() {
      if (!current || Date.now() >= expiresAt) {
        [current, expiresAt] = [keyFromCommand(command, HELPER), Date.now() + ttlMs];
        current.catch(expire);
      }
      const key = await current;
      keys.add(key);
      return { 'x-api-key': key, authorization: `Bearer ${key}` };
    },
    keys: () => [...keys],
    expire,
  };
}
