import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { configFile } from '../../config/schema.ts';
import { listAdapters } from '../registry.ts';
import { planFor } from './plan.ts';

function plan(adapter, { env = {}, files = {}, secrets = {}, model = undefined, adapterConfig = {} }) {
  const HOME = mkdtempSync(join(tmpdir(), 'ca-plan-'));
  onTestFinished(() => rmSync(HOME, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(HOME, name)), { recursive: true });
    writeFileSync(
      join(HOME, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  const config = configFile.parse({});
  const lookup = { env: { HOME, ...env }, secrets: async () => secrets, model, adapterConfig };
  return planFor(listAdapters(config, {}).get(adapter), config, lookup);
}

const [anthropic, openai, gemini] = ['ANTHROPIC', 'OPENAI', 'GEMINI'].map((name) => ({
  [`${name}_API_KEY`]: 'key',
}));
const chatGpt = { '.codex/auth.json': { tokens: {} } };
const googleLogin = { '.gemini/settings.json': { security: { auth: { selectedType: 'oauth-personal' } } } };
const openCodeLogin = { '.local/share/opencode/auth.json': { openai: { type: 'oauth' } } };
const helper = '{ // mine\r\n"apiKeyHelper": "echo key" }';

test.each([
  ['claude-code', 'api_key', { env: anthropic }],
  [
    'claude-code',
    'api_key',
    { env: { ANTHROPIC_AUTH_TOKEN: 'key', ANTHROPIC_BASE_URL: 'https://openrouter.ai/api' } },
  ],
  ['claude-code', 'api_key', { secrets: anthropic }],
  [
    'claude-code',
    'api_key',
    { files: { '.claude/settings.json': Buffer.from(`\uFEFF${helper}`, 'utf16le') } },
  ],
  ['claude-code', 'login', { secrets: anthropic, files: { '.claude/.credentials.json': {} } }],
  ['claude-code', 'cloud', { env: { ...anthropic, CLAUDE_CODE_USE_BEDROCK: '1' } }],
  ['claude-code', 'no_key', {}],
  ['codex', 'login', { env: openai, files: chatGpt }],
  ['codex', 'api_key', { env: { CODEX_API_KEY: 'key' }, files: chatGpt }],
  ['codex', 'provider', { env: { ...openai, CODEX_EXTRA_ARGS: '-c model_provider=mine' } }],
  ['gemini-cli', 'api_key', { env: gemini, files: googleLogin }],
  ['gemini-cli', 'api_key', { files: { '.gemini/.env': '\uFEFFGEMINI_API_KEY="key"\r\n' } }],
  ['gemini-cli', 'login', { env: { ...gemini, GOOGLE_CLOUD_PROJECT: 'licensed' }, files: googleLogin }],
  ['gemini-cli', 'cloud', { env: { ...gemini, GOOGLE_GENAI_USE_VERTEXAI: 'true' } }],
  ['opencode', 'login', { env: openai, files: openCodeLogin, model: 'openai/gpt-5' }],
  ['opencode', 'login', { env: anthropic, files: openCodeLogin }],
  ['opencode', 'api_key', { env: anthropic, files: openCodeLogin, model: 'anthropic/claude-sonnet-4-6' }],
  ['pi', 'api_key', { env: { OPENROUTER_API_KEY: 'key' }, model: 'openrouter/openai/gpt-5' }],
  ['pi', 'cloud', { env: anthropic, model: 'amazon-bedrock/claude' }],
  ['pi', 'provider', { env: anthropic, model: 'constructor/model' }],
  [
    'openclaw',
    'login',
    {
      env: openai,
      model: 'openai/gpt-5',
      files: { '.openclaw/openclaw.json': "{ auth: { profiles: { a: { provider: 'openai' } } } }" },
    },
  ],
  ['cursor', 'adapter', { env: anthropic }],
])('%s has the reason %s (%#)', async (adapter, reason, setting) => {
  expect((await plan(adapter, setting)).reason).toBe(reason);
});

test.each([
  [{ env: { ...openai, OPENAI_BASE_URL: 'localhost:4000' } }, 'must start with http'],
  [{ env: { OPENAI_API_KEY: 'two\nlines' } }, 'line break'],
  [{ files: { '.codex/auth.json': '{' } }, 'auth.json cannot be read'],
])('a faulty setting is refused with its cause (%#)', async (setting, cause) => {
  await expect(plan('codex', setting)).rejects.toThrow(cause);
});

test.each([
  [{}, 'https://api.openai.com/v1', 'key'],
  [{ OPENAI_API_KEY: '{{secrets.MINE}}' }, 'https://api.openai.com/v1', 'mine'],
  [{ OPENAI_BASE_URL: 'https://api.openai.com/v1/' }, 'https://api.openai.com/v1/', 'key'],
  [{ OPENAI_BASE_URL: 'http://localhost:11434/v1' }, 'http://localhost:11434/v1', undefined],
  [{ OPENAI_BASE_URL: 'http://localhost:4000', OPENAI_API_KEY: 'own' }, 'http://localhost:4000', 'own'],
])("a metered program's own env %j names its provider", async (env, url, key) => {
  const adapterConfig = { command: 'agent', meter: 'yes', env };
  const { upstreams } = await plan('process', { env: openai, secrets: { MINE: 'mine' }, adapterConfig });
  expect(upstreams.find(({ name }) => name === 'openai')).toMatchObject({ url, key });
});
