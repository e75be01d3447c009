// A provider's own accounts, kept apart from the product's so that each can check the other.

/** List prices in dollars per million tokens: fresh input, cache read, cache write, output. */
const RATES = {
  'claude-sonnet-4-6': [3, 0.3, 3.75, 15],
  'claude-opus-4-6': [5, 0.5, 6.25, 25],
  'claude-opus-5-5': [4, 0.2, 5, 20],
  'claude-haiku-4-5': [1, 0.1, 1.25, 5],
  'gpt-5': [1.25, 0.125, 1.25, 10],
  'gpt-6.3-astra': [8, 0.4, 10, 40],
  'gemini-3.1-pro-preview': [2, 0.2, 2, 12],
  'gemini-3.5-flash': [1.5, 0.15, 1.5, 9],
};
const SEARCH_MICROS = 10_000;

export const limitOf = (body) =>
  body.max_tokens ??
  body.max_output_tokens ??
  body.max_completion_tokens ??
  body.generationConfig?.maxOutputTokens;

export function microsOf({ model, usage: { fresh, cached, cacheWrite, output, searches = 0 } }) {
  const [input, read, write, out] = RATES[model] ?? RATES[model.replace(/-(\d{8}|customtools)$/, '')];
  return Math.round(
    fresh * input + cached * read + cacheWrite * write + output * out + searches * SEARCH_MICROS,
  );
}

/** What the scripted model would bill for its calls so far, in dollars. */
export const billOf = ({ calls }) =>
  calls.reduce((sum, call) => sum + (call.usage ? microsOf(call) : 0), 0) / 1_000_000;

/**
 * Bills a token for every four bytes of a request, or `context` tokens. Every answer wants `output` tokens,
 * and is cut at the request's limit; with `'limit'` it just fills that. With `warm`, the input is a cache hit.
 */
export function billing({ output = 100, warm = false, context = undefined } = {}) {
  const count = (body) => context ?? Math.ceil(JSON.stringify(body).length / 4);
  return {
    count,
    usage(body, dialect) {
      const [tokens, limit = 128_000] = [count(body), limitOf(body)];
      const wanted = output === 'limit' ? limit : output;
      const kind = warm ? 'cached' : dialect === 'anthropic' ? 'cacheWrite' : 'fresh';
      const searches = body.tools?.some(({ type }) => type?.startsWith('web_search_2')) ? 1 : 0;
      const input = { fresh: 0, cached: 0, cacheWrite: 0, [kind]: tokens };
      return { ...input, output: Math.min(wanted, limit), searches, cut: wanted > limit };
    },
  };
}
