import { DUMMY_KEY, runtimeSuite } from './suite.ts';

runtimeSuite({
  name: 'openclaw',
  prefix: 'OPENCLAW',
  binary: 'openclaw',
  version: '2026.9.6',
  model: 'scripted/gpt-5',
  login: 'openclaw onboard',
  env: () => ({ OPENCLAW_OFFLINE: '1', OPENCLAW_NO_AUTO_UPDATE: '1' }),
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
