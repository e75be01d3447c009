import { DUMMY_KEY, runtimeSuite, SUBTASK } from './suite.ts';

runtimeSuite({
  name: 'gemini-cli',
  prefix: 'GEMINI_CLI',
  binary: 'gemini',
  version: '0.72.0',
  login: 'GEMINI_API_KEY',
  env: ({ url }) => ({ GOOGLE_GEMINI_BASE_URL: url, GEMINI_API_KEY: DUMMY_KEY }),
  files: () => ({ '.gemini/settings.json': { ui: { theme: 'Default' } } }),
  signedOut: { GEMINI_API_KEY: '' },
  pricedModel: 'gemini-3.1-pro-preview',
  // The key must win over a personal login that was chosen earlier.
  storedKey: {
    model: 'gemini-3.1-pro-preview',
    files: { '.gemini/settings.json': { security: { auth: { selectedType: 'oauth-personal' } } } },
  },
  delegates: [{ name: 'invoke_agent', args: { agent_name: 'generalist', prompt: SUBTASK } }],
  subagentEnds: { name: 'complete_task', args: { result: { response: 'Nothing there.' } } },
  noQuota:
    'You exceeded your current quota.\n* Quota exceeded for metric: generate_content_free_tier_requests, limit: 0, model: gemini-3.8-flash\nPlease retry in 20s.',
  runsSettings: ['ran-gemini-hook', 'ran-gemini-server'],
  cannotIgnore: '.gemini/.env',
  loadsDotenv: true,
  live: true,
});
