import { DUMMY_KEY, runtimeSuite } from './suite.ts';

runtimeSuite({
  name: 'pi',
  prefix: 'PI',
  binary: 'pi',
  version: '1.10.0',
  model: 'scripted/gpt-5',
  login: '/login',
  env: ({ url }) => ({
    ANTHROPIC_BASE_URL: url,
    PI_OFFLINE: '1',
    PI_TELEMETRY: '0',
    PI_PASS_ENV: 'SCRIPTED_KEY',
    SCRIPTED_KEY: DUMMY_KEY,
  }),
  files: ({ url }) => ({
    '.pi/agent/settings.json': { compaction: { keepRecentTokens: 1 } },
    '.pi/agent/models.json': {
      providers: {
        scripted: {
          baseUrl: `${url}/v1`,
          api: 'openai-completions',
          apiKey: '$SCRIPTED_KEY',
          models: [{ id: 'gpt-5' }],
        },
      },
    },
  }),
  signedOut: { SCRIPTED_KEY: '' },
  storedKey: {
    model: 'anthropic/claude-sonnet-4-6',
    files: { '.pi/agent/auth.json': { anthropic: { type: 'api_key', key: DUMMY_KEY } } },
  },
  runsSettings: ['ran-pi-extension'],
  live: true,
  compactsAt: 120_000,
});
