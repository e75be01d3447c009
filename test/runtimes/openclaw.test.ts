import { DUMMY_KEY, runtimeSuite } from './suite.ts';

runtimeSuite({
  name: 'openclaw',
  prefix: 'OPENCLAW',
  binary: 'openclaw',
  version: '2026.9.6',
  model: 'scripted/gpt-5',
  login: 'openclaw onboard',
  env: ({ url }) => ({ ANTHROPIC_BASE_URL: url, OPENCLAW_OFFLINE: '1', OPENCLAW_NO_AUTO_UPDATE: '1' }),
  storedKey: { model: 'anthropic/claude-sonnet-4-6', env: { ANTHROPIC_API_KEY: DUMMY_KEY } },
  loadsDotenv: true,
  files: ({ url }) => ({
    '.openclaw/openclaw.json': {
      update: { checkOnStart: false },
      models: {
        catalogRefresh: { enabled: false },
        providers: {
          scripted: {
            baseUrl: `${url}/v1`,
            apiKey: DUMMY_KEY,
            api: 'openai-completions',
            models: [{ id: 'gpt-5', name: 'gpt-5', compat: { supportsUsageInStreaming: true } }],
          },
        },
      },
    },
  }),
});
