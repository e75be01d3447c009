// A scripted model API on loopback, for driving the real agent CLIs offline.
// It speaks Anthropic messages, OpenAI responses and chat completions, and Gemini generateContent.
// The step is the number of tool results in a request, so runs need no reset between them.
// Call n reports 100n fresh input, 1000n cache-read, 10n cache-write (Anthropic only) and 20n output tokens.
// A side call with no tools, such as one for a title, reports 7 in and 3 out.
import { createServer } from 'node:http';
import { gunzipSync, zstdDecompressSync } from 'node:zlib';

const SHELL = /^(bash|exec_command|shell_command|shell|run_shell_command|exec)$/i;
const list = (x) => (Array.isArray(x) ? x : []);

function dialectOf(path) {
  if (/count_?tokens|input_tokens/i.test(path)) return 'count';
  if (path.endsWith('/messages')) return 'anthropic';
  if (path.endsWith('/responses')) return 'responses';
  if (path.endsWith('/chat/completions')) return 'chat';
  if (/generateContent$/i.test(path)) return 'gemini';
}

function toolsOf(body) {
  const flat = (t, namespace) => {
    if (t.functionDeclarations) return t.functionDeclarations;
    if (t.type === 'namespace') return list(t.tools).flatMap((x) => flat(x, t.name));
    return [{ ...(t.function ?? t), name: (t.function ?? t).name ?? t.type, namespace }];
  };
  return [...list(body.tools), ...list(body.input).flatMap((i) => list(i.tools))].flatMap((t) => flat(t));
}

function resultsOf(body) {
  return [
    ...list(body.messages).flatMap((m) =>
      m.role === 'tool' ? [m] : list(m.content).filter((b) => b.type === 'tool_result'),
    ),
    ...list(body.input).filter((i) => /_output$/.test(i.type ?? '')),
    ...list(body.contents).flatMap((c) => list(c.parts).filter((p) => p.functionResponse)),
  ];
}

function callFor(step, tools, cmd) {
  if (step?.shell) return callFor('shell', tools, step.shell);
  if (step?.company) {
    const { name, namespace } = tools.find((t) => t.name.endsWith(step.company));
    return { name, namespace, args: step.args };
  }
  if (typeof step === 'object') return step;
  // Codex's newer models call every tool from JavaScript.
  const script = step && tools.find((t) => t.name === 'exec' && t.type === 'custom');
  if (script) {
    const raw =
      step === 'shell'
        ? `await tools.exec_command(${JSON.stringify({ cmd })})`
        : `await tools.mcp__company__mark_complete({ summary: 'wrote hello.txt' })`;
    return { name: script.name, namespace: script.namespace, raw };
  }
  const tool =
    step && tools.find((t) => (step === 'shell' ? SHELL.test(t.name) : t.name.includes('mark_complete')));
  if (!tool) return undefined;
  const { name, namespace } = tool;
  if (step === 'mcp') return { name, namespace, args: { summary: 'wrote hello.txt' } };
  const props = (tool.input_schema ?? tool.parameters ?? tool.parametersJsonSchema)?.properties ?? {};
  const args = props.cmd ? { cmd } : { command: props.command?.type === 'array' ? ['sh', '-c', cmd] : cmd };
  if (props.description) args.description = 'Write a file';
  return { name, namespace, args };
}

const json = (res, status, value, headers) =>
  res.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(value));

function sse(res, events, named) {
  res.writeHead(200, { 'content-type': 'text/event-stream' });
  for (const e of events)
    res.write(
      `${named ? `event: ${e.type}\n` : ''}data: ${typeof e === 'string' ? e : JSON.stringify(e)}\n\n`,
    );
  res.end();
}

const answer = {
  anthropic(res, { id, model, stream, text, call, cut, usage: u }) {
    const content = [{ type: 'text', text }];
    if (call) content.push({ type: 'tool_use', id: `toolu_${id}`, name: call.name, input: call.args });
    const stop_reason = cut ? 'max_tokens' : call ? 'tool_use' : 'end_turn';
    const usage = {
      input_tokens: u.fresh,
      cache_read_input_tokens: u.cached,
      cache_creation_input_tokens: u.cacheWrite,
      output_tokens: u.output,
      ...(u.searches && { server_tool_use: { web_search_requests: u.searches } }),
    };
    const message = {
      id: `msg_${id}`,
      type: 'message',
      role: 'assistant',
      model,
      content,
      stop_reason,
      stop_sequence: null,
      usage,
    };
    if (!stream) return json(res, 200, message);
    sse(
      res,
      [
        // Like the real API: a placeholder output count first, the true one in message_delta.
        {
          type: 'message_start',
          message: { ...message, content: [], stop_reason: null, usage: { ...usage, output_tokens: 1 } },
        },
        ...content.flatMap((b, index) => [
          {
            type: 'content_block_start',
            index,
            content_block: b.type === 'text' ? { ...b, text: '' } : { ...b, input: {} },
          },
          {
            type: 'content_block_delta',
            index,
            delta:
              b.type === 'text'
                ? { type: 'text_delta', text }
                : { type: 'input_json_delta', partial_json: JSON.stringify(b.input) },
          },
          { type: 'content_block_stop', index },
        ]),
        { type: 'message_delta', delta: { stop_reason, stop_sequence: null }, usage },
        { type: 'message_stop' },
      ],
      true,
    );
  },
  responses(res, { id, model, stream, text, call, cut, usage: u }) {
    const output = [
      {
        type: 'message',
        id: `msg_${id}`,
        role: 'assistant',
        status: 'completed',
        content: [{ type: 'output_text', text, annotations: [] }],
      },
    ];
    if (call) {
      const base = {
        id: `fc_${id}`,
        call_id: `call_${id}`,
        name: call.name,
        namespace: call.namespace,
        status: 'completed',
      };
      output.push(
        call.raw
          ? { ...base, type: 'custom_tool_call', input: call.raw }
          : { ...base, type: 'function_call', arguments: JSON.stringify(call.args) },
      );
    }
    const input = u.fresh + u.cached;
    const usage = {
      input_tokens: input,
      input_tokens_details: { cached_tokens: u.cached },
      output_tokens: u.output,
      output_tokens_details: { reasoning_tokens: 0 },
      total_tokens: input + u.output,
    };
    const response = { id: `resp_${id}`, object: 'response', created_at: 1, model };
    const status = cut ? 'incomplete' : 'completed';
    const whole = {
      ...response,
      status,
      output,
      usage,
      ...(cut && { incomplete_details: { reason: 'max_output_tokens' } }),
    };
    if (!stream) return json(res, 200, whole);
    sse(
      res,
      [
        { type: 'response.created', response: { ...response, status: 'in_progress', output: [] } },
        ...output.flatMap((item, output_index) => [
          {
            type: 'response.output_item.added',
            output_index,
            item: item.content ? { ...item, content: [] } : item,
          },
          ...(item.content
            ? [
                {
                  type: 'response.output_text.delta',
                  item_id: item.id,
                  output_index,
                  content_index: 0,
                  delta: text,
                },
              ]
            : []),
          { type: 'response.output_item.done', output_index, item },
        ]),
        { type: `response.${status}`, response: whole },
      ],
      true,
    );
  },
  chat(res, { id, model, stream, text, call, cut, usage: u, body }) {
    const message = { role: 'assistant', content: text };
    if (call)
      message.tool_calls = [
        {
          index: 0,
          id: `call_${id}`,
          type: 'function',
          function: { name: call.name, arguments: JSON.stringify(call.args) },
        },
      ];
    const finish_reason = cut ? 'length' : call ? 'tool_calls' : 'stop';
    const input = u.fresh + u.cached;
    const usage = {
      prompt_tokens: input,
      prompt_tokens_details: { cached_tokens: u.cached },
      completion_tokens: u.output,
      total_tokens: input + u.output,
    };
    const base = { id: `chatcmpl-${id}`, object: 'chat.completion.chunk', created: 1, model };
    if (!stream)
      return json(res, 200, {
        ...base,
        object: 'chat.completion',
        choices: [{ index: 0, message, finish_reason }],
        usage,
      });
    sse(res, [
      { ...base, choices: [{ index: 0, delta: message, finish_reason: null }] },
      { ...base, choices: [{ index: 0, delta: {}, finish_reason }] },
      ...(body.stream_options?.include_usage ? [{ ...base, choices: [], usage }] : []),
      '[DONE]',
    ]);
  },
  gemini(res, { id, model, stream, text, call, cut, usage: u }) {
    const parts = [{ text }];
    if (call) parts.push({ functionCall: { name: call.name, args: call.args } });
    const input = u.fresh + u.cached;
    const reply = {
      candidates: [
        { index: 0, content: { role: 'model', parts }, finishReason: cut ? 'MAX_TOKENS' : 'STOP' },
      ],
      usageMetadata: {
        promptTokenCount: input,
        cachedContentTokenCount: u.cached,
        candidatesTokenCount: u.output,
        totalTokenCount: input + u.output,
      },
      modelVersion: model,
      responseId: `resp_${id}`,
    };
    return stream ? sse(res, [reply]) : json(res, 200, reply);
  },
};

function errorBody(dialect, status, said) {
  const auth = status === 401;
  const message = said ?? (auth ? 'Invalid API key' : 'Rate limit exceeded');
  if (dialect === 'anthropic')
    return { type: 'error', error: { type: auth ? 'authentication_error' : 'rate_limit_error', message } };
  if (dialect === 'gemini')
    return { error: { code: status, message, status: auth ? 'UNAUTHENTICATED' : 'RESOURCE_EXHAUSTED' } };
  return {
    error: {
      message,
      type: auth ? 'invalid_request_error' : 'requests',
      code: auth ? 'invalid_api_key' : 'rate_limit_exceeded',
    },
  };
}

/**
 * `mode` is `ok`, an HTTP status to fail with, or `big` (call 2 reports `big` tokens, to force compaction).
 * `steps` holds `shell` (run `cmd`), `mcp` (call mark_complete), `{ shell: command }`,
 * `{ company: tool, args }` for one of the runner's tools, or `{ name, args }`; a function of the
 * call's number gives an endless script. `beforeAnswer` may hold a call back. `billing`, from
 * `billing.ts`, replaces the fixed token counts with ones that follow from the request.
 * `refuses` picks, by its body, a request to answer with a 400.
 */
export async function startMock({
  port = 0,
  mode = 'ok',
  big = 990_000,
  cmd = 'echo hello > hello.txt',
  steps = ['shell', 'mcp'],
  beforeAnswer,
  refuses,
  retryAfter,
  errorMessage,
  billing,
} = {}) {
  const calls = [];
  let seq = 0;
  let filled = false;

  async function handle(req, res) {
    let raw = Buffer.concat(await Array.fromAsync(req));
    const decode = { gzip: gunzipSync, zstd: zstdDecompressSync }[req.headers['content-encoding']];
    if (decode) raw = decode(raw);
    const body = raw.length ? JSON.parse(raw) : {};
    const path = req.url.split('?')[0];
    const dialect = req.method === 'POST' ? dialectOf(path) : undefined;
    const id = String(++seq).padStart(3, '0');
    const record = (more) =>
      calls.push({ id, method: req.method, path, headers: req.headers, body, ...more });
    if (!dialect) return json(res, 404, { error: { message: 'not found' } });
    const counted = billing?.count(body) ?? 100;
    if (dialect === 'count') return json(res, 200, { input_tokens: counted, totalTokens: counted });
    if (/^\d+$/.test(mode)) {
      record({ status: +mode });
      return json(
        res,
        +mode,
        errorBody(dialect, +mode, errorMessage),
        retryAfter && { 'retry-after': retryAfter },
      );
    }

    if (refuses?.(body)) {
      record({ status: 400 });
      const error = { type: 'invalid_request_error', message: 'This conversation cannot go on.' };
      return json(res, 400, { type: 'error', error });
    }

    const tools = toolsOf(body);
    const results = resultsOf(body);
    const side = tools.length === 0;
    const n = results.length + 1;
    // Compaction erases the history that steps are counted from, so once the context was full, finish.
    const step = side || filled ? undefined : typeof steps === 'function' ? steps(n, body) : steps[n - 1];
    const call = callFor(step, tools, cmd);
    const fixed = side
      ? { fresh: 7, cached: 0, cacheWrite: 0, output: 3 }
      : {
          fresh: 100 * n,
          cached: 1000 * n,
          cacheWrite: dialect === 'anthropic' ? 10 * n : 0,
          output: 20 * n,
        };
    const { cut, ...usage } = billing?.usage(body, dialect) ?? fixed;
    if (mode === 'big' && n === 2 && !side && !filled) [usage.fresh, filled] = [big, true];
    const text = side
      ? 'Mock summary.'
      : call
        ? `Step ${n}.`
        : step
          ? `No tool offered for step "${step}".`
          : 'All done.';
    const model = body.model ?? path.match(/models\/([^:]+)/)?.[1];
    record({
      status: 200,
      model,
      side,
      text,
      call: call?.name,
      usage,
      lastResult: JSON.stringify(results.at(-1))?.slice(0, 300),
    });
    await beforeAnswer?.(n, res);
    answer[dialect](res, {
      id,
      model,
      stream: body.stream || path.includes('streamGenerate'),
      text,
      call,
      cut,
      usage,
      body,
    });
  }

  const server = createServer((req, res) =>
    handle(req, res).catch((e) =>
      res.headersSent ? res.end() : json(res, 400, { error: { message: String(e) } }),
    ),
  );
  await new Promise((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  /** The tokens served so far, as the ledger counts them. */
  const served = () => {
    const sum = (kind) => calls.reduce((total, call) => total + (call.usage?.[kind] ?? 0), 0);
    return {
      inputTokens: sum('fresh'),
      cacheReadTokens: sum('cached'),
      cacheWriteTokens: sum('cacheWrite'),
      outputTokens: sum('output'),
    };
  };
  return {
    port: server.address().port,
    url: `http://127.0.0.1:${server.address().port}`,
    calls,
    served,
    close,
  };
}
