import { scriptAdapter } from './machine.ts';

export const KEY = 'dummy-key-for-the-scripted-model';

/** The options of a machine whose `script` adapter is metered, with every provider at `url`. */
export const meteredScripts = (url, config = {}) => ({
  config: { adapters: { script: scriptAdapter({ meter: true }) }, ...config },
  env: {
    ...{ ANTHROPIC_BASE_URL: url, OPENAI_BASE_URL: `${url}/v1`, GOOGLE_GEMINI_BASE_URL: url },
    ...{ ANTHROPIC_API_KEY: KEY, OPENAI_API_KEY: KEY, GEMINI_API_KEY: KEY },
  },
});

/** Script source that defines `ask(format, fields)`, which calls a model as its SDK would. */
export const ASK = `
  const { env } = process;
  const messages = [{ role: 'user', content: 'Hello' }];
  const bearer = { authorization: 'Bearer ' + env.OPENAI_API_KEY };
  const ask = async (format, { stream, ...fields } = {}) => {
    const verb = stream ? 'streamGenerateContent?alt=sse' : 'generateContent';
    const [url, headers, body] = {
      anthropic: [env.ANTHROPIC_BASE_URL + '/v1/messages', { 'x-api-key': env.ANTHROPIC_API_KEY }, { model: 'claude-sonnet-4-6', max_tokens: 1000, messages, stream }],
      responses: [env.OPENAI_BASE_URL + '/responses', bearer, { model: 'gpt-5', input: messages, stream }],
      chat: [env.OPENAI_BASE_URL + '/chat/completions', bearer, { model: 'gpt-5', messages, stream }],
      gemini: [env.GOOGLE_GEMINI_BASE_URL + '/v1beta/models/gemini-3.5-flash:' + verb, { 'x-goog-api-key': env.GEMINI_API_KEY }, { contents: [{ parts: [{ text: 'Hello' }] }] }],
    }[format];
    const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify({ ...body, ...fields }) });
    return { status: response.status, text: await response.text() };
  };
`;

/** A shell command that looks in its variables, arguments and files. It notes the key, and `CA_TASK_ID` to show that it looked. */
export const LOOK_FOR_KEY =
  '{ env; ps -eww -o args; grep -rIhs dummy-key "$HOME" .; } | grep -ao -e "dummy-key-for-the-scripte[d]" -e "^CA_TASK_I[D]" | sort -u > found.txt';
