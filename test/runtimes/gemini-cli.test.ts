import { DUMMY_KEY, runtimeSuite } from './suite.ts';

runtimeSuite({
  name: 'gemini-cli',
  prefix: 'GEMINI_CLI',
  binary: 'gemini',
  version: '0.72.0',
  login: 'GEMINI_API_KEY',
  env: ({ url }) => ({ GOOGLE_GEMINI_BASE_URL: url, GEMINI_API_KEY: DUMMY_KEY }),
  files: () => ({ '.gemini/settings.json': { ui: { theme: 'Default' } } }),
  signedOut: { GEMINI_API_KEY: '' },
  live: true,
});
