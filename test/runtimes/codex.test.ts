import { DUMMY_KEY, runtimeSuite } from './suite.ts';

runtimeSuite({
  name: 'codex',
  prefix: 'CODEX',
  binary: 'codex',
  version: '0.177.3',
  model: 'gpt-5',
  login: 'codex login',
  env: ({ url }) => ({ OPENAI_BASE_URL: `${url}/v1`, OPENAI_API_KEY: DUMMY_KEY }),
  signedOut: { OPENAI_API_KEY: '' },
  live: true,
  compactsAt: 390_000,
});
