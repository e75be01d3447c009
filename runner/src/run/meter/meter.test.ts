import { once } from 'node:events';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loopbackServer } from '../../../../test/support/loopback.ts';
import { until } from '../../../../test/support/machine.ts';
import { meterRig } from '../../../../test/support/meter-rig.ts';
import { KEY } from '../../../../test/support/metered.ts';

const startRun = meterRig();
const sse = (...events) => events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join('');
const [MESSAGES, RESPONSES, CHAT] = ['/v1/messages', '/v1/responses', '/v1/chat/completions'];
const GEMINI = '/v1beta/models/gemini-3.5-flash:streamGenerateContent';
const said = (content) => [{ role: 'user', content }];
const HELLO = { model: 'claude-sonnet-4-6', max_tokens: 1000, messages: said('Hello') };
const USAGE = { input_tokens: 100, output_tokens: 10 };
const START = { type: 'message_start', message: { usage: { ...USAGE, output_tokens: 1 } } };
const END = { type: 'message_delta', usage: { output_tokens: 10 } };

/** `answer` is a body, or a function that writes one. The provider has a counter only if `counted` is given. */
async function start(answer = sse(START, END), { counted = undefined, ...envelope } = {}) {
  const sent = [];
  const provider = await loopbackServer(async (request, response) => {
    const raw = await text(request);
    if (request.url.includes('count_tokens'))
      return response.writeHead(counted ? 200 : 404).end(JSON.stringify({ input_tokens: counted }));
    sent.push({ raw, headers: request.headers, url: request.url, ...JSON.parse(raw) });
    return typeof answer === 'function' ? answer(response) : response.end(answer);
  });
  const run = startRun(provider.url, envelope);
  const ask = async (...request) => {
    const response = await run.post(...request);
    return { status: response.status, text: await response.text().catch(() => 'broken') };
  };
  return { run, sent, ask };
}

test('a request passes byte for byte with the key in place of the token, and a stream passes as it comes', async () => {
  const rest = Promise.withResolvers();
  const { run, sent } = await start(async (response) => {
    response.write(`: ping\n\n${sse(START)}`);
    response.end(await rest.promise);
  });
  const raw = `{ "top_p": 1.0,\n${JSON.stringify(HELLO).slice(1)}`;
  const reader = (
    await run.post(`${MESSAGES}?beta=true`, raw, { headers: { 'anthropic-beta': 'x' } })
  ).body.getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toBe(`: ping\n\n${sse(START)}`);
  expect(sent).toMatchObject([
    { raw, url: `${MESSAGES}?beta=true`, headers: { 'x-api-key': KEY, 'anthropic-beta': 'x' } },
  ]);
  // The runtime hangs up, and the usage is still learnt.
  await reader.cancel();
  rest.resolve(sse(END));
  await run.meter.close(60_000);
  expect(run.charges()).toMatchObject([{ micros: 450, estimated: false }]);
});

test.each(
  [
    ['/v1/embeddings', HELLO, 404, 'is not relayed'],
    ['/v1/messages/batches', HELLO, 404, 'is not relayed'],
    ['/v1/threads/1/messages', HELLO, 404, 'is not relayed'],
    [MESSAGES, '{"model":', 400, 'JSON'],
    [MESSAGES, '[]', 400, 'JSON object'],
    [
      MESSAGES,
      `{"model":"m","system":${'['.repeat(100_000)}${']'.repeat(100_000)}}`,
      400,
      'nested too deeply',
    ],
    [MESSAGES, Buffer.alloc(33 * 1024 * 1024), 413, 'over the limit'],
    [MESSAGES, { ...HELLO, model: 7 }, 400, 'name its model'],
    [MESSAGES, { ...HELLO, max_tokens: -5 }, 400, 'max_tokens must be'],
    [MESSAGES, { ...HELLO, max_tokens: '900000' }, 400, 'max_tokens must be'],
    [MESSAGES, { ...HELLO, tools: [{ type: 'code_execution_20250825' }] }, 400, 'code_execution'],
    [
      MESSAGES,
      { ...HELLO, messages: said([{ type: 'document', source: { type: 'base64' } }]) },
      400,
      'did not count',
    ],
    [RESPONSES, { model: 'gpt-5', background: true }, 400, 'background'],
    [RESPONSES, { model: 'gpt-5', tools: [{ type: 'image_generation' }] }, 400, 'image_generation'],
    [CHAT, { ...HELLO, models: ['openai/o1-pro'] }, 400, 'models'],
    [CHAT, { ...HELLO, messages: said([{ type: 'file', file: { file_id: 'f' } }]) }, 400, 'did not count'],
    [GEMINI, { generation_config: { response_modalities: ['IMAGE'] } }, 400, 'image or audio'],
  ].map((row, index) => [index, ...row]),
)('bad request %i, to %s, is refused with its cause and never sent', async (_, path, body, status, cause) => {
  const { run, sent, ask } = await start();
  expect(await ask(path, body)).toEqual({ status, text: expect.stringContaining(cause) });
  expect([sent, run.charges(), run.ending]).toEqual([[], [], undefined]);
});

test.each([400, 402, 429, 529])(
  "a provider's %i arrives unchanged but for the key, and costs nothing",
  async (status) => {
    const { run } = await start((response) =>
      response.writeHead(status, { 'retry-after': '7' }).end(`Né ${KEY}`),
    );
    const response = await run.post(MESSAGES, HELLO);
    expect([response.status, response.headers.get('retry-after'), await response.text()]).toEqual([
      status,
      '7',
      'Né [redacted]',
    ]);
    expect([run.charges(), run.ending, run.budget.funds.free]).toEqual([[], undefined, undefined]);
  },
);

test('an error at the start of a stream, or a provider that is not listening, costs nothing', async () => {
  const { run, ask } = await start(
    sse({ type: 'response.failed', response: { status: 'failed', usage: null } }),
  );
  expect((await ask(RESPONSES, { model: 'gpt-5' })).text).toContain('response.failed');
  expect(run.charges()).toEqual([]);

  const closed = createServer();
  await once(closed.listen(0, '127.0.0.1'), 'listening');
  const cutOff = startRun(`http://127.0.0.1:${closed.address().port}`);
  closed.close();
  expect((await cutOff.post(MESSAGES, HELLO)).status).toBe(502);
  expect(cutOff.charges()).toEqual([]);
});

test.each([
  ['breaks', MESSAGES, (response) => response.write(sse(START), () => response.destroy())],
  ['ends early', MESSAGES, sse(START)],
  ['never comes', MESSAGES, (response) => response.destroy()],
  ['has zeros for usage', CHAT, '{"choices":[{"message":{}}],"usage":{"prompt_tokens":0}}'],
  ['has only a running count', GEMINI, sse({ candidates: [{}], usageMetadata: { promptTokenCount: 5 } })],
])('an answer that %s is booked at its reservation, as an estimate', async (_, path, answer) => {
  const { run, ask } = await start(answer);
  await ask(path, { ...HELLO, generationConfig: { maxOutputTokens: 1000 } });
  expect(run.charges()).toMatchObject([{ estimated: true, usage: { outputTokens: 1000 } }]);
});

const oneHour = { cache_creation_input_tokens: 1000, cache_creation: { ephemeral_1h_input_tokens: 1000 } };
const grounded = { finishReason: 'STOP', groundingMetadata: { webSearchQueries: ['a', 'b'] } };
test.each([
  ['an hour in the cache', MESSAGES, {}, { usage: oneHour }, 6000],
  ['searches', MESSAGES, {}, { usage: { ...USAGE, server_tool_use: { web_search_requests: 2 } } }, 20_450],
  ['US-only inference', MESSAGES, { inference_geo: 'us' }, { usage: USAGE }, 495],
  [
    "OpenAI's search",
    RESPONSES,
    { model: 'gpt-5' },
    { usage: USAGE, output: [{ type: 'web_search_call' }] },
    10_225,
  ],
  ["Codex's default model", RESPONSES, { model: 'gpt-6.3-astra' }, { usage: USAGE }, 1200],
  [
    "OpenRouter's own price",
    CHAT,
    {},
    { choices: [{ message: {} }], usage: { prompt_tokens: 9, cost: 0.002 } },
    2000,
  ],
  [
    "Gemini's thinking and search",
    GEMINI,
    {},
    [{ candidates: [grounded], usageMetadata: { promptTokenCount: 100, thoughtsTokenCount: 10 } }],
    28_240,
  ],
])('the price of %s is booked', async (_, path, fields, answer, micros) => {
  const { run, ask } = await start(JSON.stringify(answer));
  await ask(path, { ...HELLO, ...fields });
  expect(run.charges()).toMatchObject([{ micros, estimated: false }]);
});

test('an unknown model is charged cautiously and flagged, and compression hides nothing', async () => {
  const { run, ask } = await start((response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(sse(START, END))),
  );
  const body = gzipSync(JSON.stringify({ ...HELLO, model: 'never-heard-of-it' }));
  expect((await ask(MESSAGES, body, { headers: { 'content-encoding': 'gzip' } })).text).toBe(sse(START, END));
  expect(run.charges()).toMatchObject([{ name: 'never-heard-of-it', micros: 2250, estimated: true }]);
});

test('the output limit is lowered only past a third of the budget, with its thinking budget', async () => {
  const { sent, ask } = await start();
  await ask(MESSAGES, { ...HELLO, max_tokens: 33_333 });
  await ask(MESSAGES, { ...HELLO, max_tokens: 64_000, thinking: { type: 'enabled', budget_tokens: 63_999 } });
  await ask(CHAT, { ...HELLO, max_tokens: 32_000, n: 4 });
  expect(sent.map((body) => body.max_tokens)).toEqual([
    33_333,
    expect.closeTo(33_200, -3),
    expect.closeTo(8300, -3),
  ]);
  expect(sent[1].thinking.budget_tokens).toBe(32_768);
});

test("an answer that reaches the runtime's own limit does not end the run", async () => {
  const { run, ask } = await start(sse(START, { ...END, delta: { stop_reason: 'max_tokens' } }));
  await ask(MESSAGES, HELLO);
  expect(run.ending).toBeUndefined();
});

test('an answer cut at its third of the budget is held back until the run ends, and calls beside it go on', async () => {
  const cut = sse(START, { ...END, delta: { stop_reason: 'max_tokens' } });
  const { run, sent, ask } = await start((response) => response.end(sent.length > 1 ? sse(START, END) : cut));
  const first = ask(MESSAGES, { ...HELLO, max_tokens: 64_000 }).then((answer) => [answer, run.ending]);
  await until(() => run.charges().length);
  expect((await ask(MESSAGES, HELLO)).status).toBe(200);
  expect(await first).toMatchObject([{ text: cut }, { outcome: 'budget' }]);
});

test("a long conversation is bounded by its last call's count, and a first call by the provider's counter", async () => {
  const long = 'word '.repeat(80_000);
  const answer = JSON.stringify({ usage: { cache_read_input_tokens: 100_000, output_tokens: 10 } });
  const first = {
    ...HELLO,
    messages: said([{ type: 'text', text: long, cache_control: { type: 'ephemeral' } }]),
  };
  const uncounted = await start(answer, { micros: 500_000 });
  expect(await uncounted.ask(MESSAGES, first)).toMatchObject({
    status: 402,
    text: expect.stringContaining('billing_error'),
  });
  expect(uncounted.run).toMatchObject({
    ending: { outcome: 'budget' },
    budget: { needs: { micros: expect.closeTo(1_507_000, -4) } },
  });

  const { run, ask } = await start(answer, { micros: 500_000, counted: 100_000 });
  expect((await ask(MESSAGES, first)).status).toBe(200);
  // Too little is left for the counter's margin, so only the anchor lets this one through.
  run.budget.charge([
    {
      kind: 'extra',
      name: null,
      micros: 85_000,
      usage: { inputTokens: 0, outputTokens: 0, cacheReadTokens: 0, cacheWriteTokens: 0 },
    },
  ]);
  expect((await ask(MESSAGES, { ...HELLO, messages: [...said(long), ...said('Go on')] })).status).toBe(200);
});

test('an image is bounded by its pixels and not its bytes, and a token budget is a ceiling too', async () => {
  const image = (data) => ({ type: 'image', source: { type: 'base64', data } });
  const large = await start(undefined, { tokens: 8000 });
  expect((await large.ask(MESSAGES, { ...HELLO, messages: said([image('A'.repeat(500_000))]) })).status).toBe(
    200,
  );
  const small = await start(undefined, { tokens: 8000 });
  expect((await small.ask(MESSAGES, { ...HELLO, messages: said([image('A'), image('A')]) })).status).toBe(
    402,
  );
  expect(small.run.budget.needs).toMatchObject({ micros: 0, tokens: expect.closeTo(10_600, -3) });
});
