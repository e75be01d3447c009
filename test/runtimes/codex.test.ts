import { reviewTest } from './review.ts';
import { DUMMY_KEY, runtimeSuite, SUBTASK } from './suite.ts';

const EXPIRED = ['{}', '{"exp":1}', 'dummy'].map((part) => Buffer.from(part).toString('base64url')).join('.');

const env = ({ url }) => ({ OPENAI_BASE_URL: `${url}/v1`, OPENAI_API_KEY: DUMMY_KEY });

reviewTest(env);

runtimeSuite({
  name: 'codex',
  prefix: 'CODEX',
  binary: 'codex',
  version: '0.177.3',
  model: 'gpt-5',
  login: 'codex login',
  env,
  signedOut: { OPENAI_API_KEY: '' },
  // Its default model, which is the one that has subagents.
  storedKey: {
    model: 'gpt-6.3-astra',
    env: { OPENAI_API_KEY: '' },
    files: { '.codex/auth.json': { OPENAI_API_KEY: DUMMY_KEY } },
  },
  expiredLogin: (url) => ({
    env: { CODEX_PASS_ENV: 'CODEX_REFRESH_TOKEN_URL_OVERRIDE', CODEX_REFRESH_TOKEN_URL_OVERRIDE: url },
    files: {
      '.codex/auth.json': {
        tokens: { id_token: EXPIRED, access_token: EXPIRED, refresh_token: 'dummy' },
        last_refresh: '2020-01-01T00:00:00Z',
      },
    },
  }),
  subagentTool: 'spawn_agent',
  delegates: [
    {
      name: 'spawn_agent',
      namespace: 'collaboration',
      args: { task_name: 'look', message: SUBTASK, fork_turns: 'none' },
    },
    { name: 'wait_agent', namespace: 'collaboration', args: {} },
  ],
  runsSettings: ['ran-codex-hook', 'ran-codex-server'],
  live: true,
  compactsAt: 390_000,
});
