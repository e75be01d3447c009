import { DUMMY_KEY, runtimeSuite, SUBTASK } from './suite.ts';

runtimeSuite({
  name: 'opencode',
  prefix: 'OPENCODE',
  binary: 'opencode',
  version: '1.19.5',
  model: 'scripted/gpt-5',
  login: 'opencode auth login',
  env: ({ url }) => ({
    ANTHROPIC_BASE_URL: url,
    OPENCODE_PASS_ENV: 'SCRIPTED_KEY,npm_config_offline',
    SCRIPTED_KEY: DUMMY_KEY,
    npm_config_offline: 'true',
    OPENCODE_DISABLE_MODELS_FETCH: '1',
    OPENCODE_DISABLE_DEFAULT_PLUGINS: '1',
    OPENCODE_DISABLE_LSP_DOWNLOAD: '1',
  }),
  files: ({ url }) => ({
    '.config/opencode/opencode.json': {
      // OpenCode itself adds this to a file that lacks it.
      $schema: 'https://opencode.ai/config.json',
      provider: {
        scripted: {
          npm: '@ai-sdk/openai-compatible',
          options: { baseURL: `${url}/v1`, apiKey: '{env:SCRIPTED_KEY}' },
          models: { 'gpt-5': { limit: { context: 200_000, output: 8000 } } },
        },
      },
    },
  }),
  signedOut: { SCRIPTED_KEY: '' },
  storedKey: {
    model: 'anthropic/claude-sonnet-4-6',
    files: { '.local/share/opencode/auth.json': { anthropic: { type: 'api', key: DUMMY_KEY } } },
  },
  subagentTool: 'task',
  delegates: [{ name: 'task', args: { description: 'Look', prompt: SUBTASK, subagent_type: 'general' } }],
  runsSettings: ['ran-opencode-server', 'ran-opencode-tool'],
  cannotIgnore: '.opencode/plugins/theirs.js',
  live: true,
  compactsAt: 195_000,
});
