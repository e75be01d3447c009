import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../shared/src/limits.ts';
import { loopbackServer } from '../../support/loopback.ts';
import { until } from '../../support/machine.ts';
import { meterRig } from '../../support/meter-rig.ts';

const startRun = meterRig();

test('a run has only so many model calls at once, and has room again when they end', async () => {
  const answer = Promise.withResolvers();
  const provider = await loopbackServer(async (request, response) => {
    await text(request);
    response.end(await answer.promise);
  });
  const run = startRun(provider.url, { micros: 100_000_000 });
  const body = { model: 'claude-sonnet-4-6', max_tokens: 10, messages: [{ role: 'user', content: 'Hello' }] };
  const ask = async () => {
    const response = await run.post('/v1/messages', body);
    return [response.status, await response.text()];
  };
  const calls = Array.from({ length: LIMITS.modelCallsAtOnce }, ask);
  await until(() => provider.requests.length === calls.length);
  expect(await ask()).toEqual([
    503,
    expect.stringContaining(`${LIMITS.modelCallsAtOnce} model calls are under way`),
  ]);
  answer.resolve(JSON.stringify({ usage: { input_tokens: 1, output_tokens: 1 } }));
  expect(new Set((await Promise.all(calls)).map(([status]) => status))).toEqual(new Set([200]));
  expect((await ask())[0]).toBe(200);
});

test('the requests that wait are held in memory only up to a size', async () => {
  const run = startRun((await loopbackServer((_, response) => response.end())).url);
  const stop = new AbortController();
  const chunk = Buffer.alloc(LIMITS.modelBodyBytes - 1, ' ');
  // None of these bodies ends, and only together are they too large.
  const calls = Array.from({ length: LIMITS.modelWaitingBytes / LIMITS.modelBodyBytes + 1 }, () => {
    const body = new ReadableStream({ start: (stream) => stream.enqueue(chunk) });
    return run.post('/v1/messages', '', { body, duplex: 'half', signal: stop.signal });
  });
  const refusal = await Promise.any(calls);
  expect([refusal.status, await refusal.text()]).toEqual([
    503,
    expect.stringContaining(`${LIMITS.modelWaitingBytes} bytes`),
  ]);
  stop.abort();
  await Promise.allSettled(calls);
});
