import { json } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { microsOf } from '../../../../test/support/billing.ts';
import { seeded } from '../../../../test/support/fuzz.ts';
import { loopbackServer } from '../../../../test/support/loopback.ts';
import { meterRig } from '../../../../test/support/meter-rig.ts';

const startRun = meterRig();
const sse = (event) => `data: ${JSON.stringify(event)}\n\n`;

/** The dearest that a provider can be: a token for every byte of text once it is normalised. */
const tokensIn = ({ messages }) =>
  messages.reduce((sum, { content }) => sum + 3 + Buffer.byteLength(content.normalize('NFKC')), 0);

const call = fc.record({
  model: fc.constantFrom('claude-sonnet-4-6', 'claude-opus-4-6', 'claude-haiku-4-5'),
  conversation: fc.nat(2),
  text: fc
    .tuple(fc.constantFrom('a', '1 ', '語', 'ﷺ'), fc.nat(1500))
    .map(([unit, times]) => unit.repeat(times)),
  asked: fc.constantFrom(1, 500, 4000, 32_000, 128_000),
  wants: fc.constantFrom(1, 50, 400, 3000, 200_000),
  cache: fc.constantFrom('fresh', 'cached', 'cacheWrite'),
  fate: fc.constantFrom('whole', 'whole', 'whole', 'broken', 'unanswered', 'error', 'hung up'),
});
const move = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      calls: fc.array(call, { minLength: 1, maxLength: 5 }),
      crashAt: fc.option(fc.nat(2), { freq: 2 }),
    }),
  },
  fc.record({ topUp: fc.integer({ min: 1, max: 500_000 }) }),
);

test('whatever calls, breaks, crashes and top-ups come, billed stays within the budget and booked is never less', async () => {
  let world = {};
  const provider = await loopbackServer(async (request, response) => {
    const now = world;
    const body = await json(request).catch(() => undefined);
    if (body && request.url.endsWith('count_tokens'))
      return response.end(JSON.stringify({ input_tokens: tokensIn(body) }));
    if (body?.user !== now.id) return response.destroy();
    const { wants, cache, fate, hangUp } = now.calls[body.call];
    if (fate === 'error') return response.writeHead(529).end('{}');
    const usage = {
      fresh: 0,
      cached: 0,
      cacheWrite: 0,
      [cache]: tokensIn(body),
      output: Math.min(wants, body.max_tokens),
    };
    now.billed += microsOf({ model: body.model, usage });
    now.onBilled();
    if (fate === 'unanswered') return response.destroy();
    if (fate === 'hung up') hangUp.abort();
    const input = {
      input_tokens: usage.fresh,
      cache_read_input_tokens: usage.cached,
      cache_creation_input_tokens: usage.cacheWrite,
    };
    await new Promise((resolve) =>
      response.write(sse({ type: 'message_start', message: { usage: input } }), resolve),
    );
    if (fate === 'broken') return response.destroy();
    const delta = { stop_reason: wants > body.max_tokens ? 'max_tokens' : 'end_turn' };
    response.end(sse({ type: 'message_delta', delta, usage: { output_tokens: usage.output } }));
  });

  const seen = { stops: 0, crashes: 0, estimates: 0, exact: 0 };
  const property = fc.asyncProperty(
    fc.integer({ min: 10_000, max: 2_000_000 }),
    fc.array(move, { maxLength: 8, size: 'max' }),
    async (first, moves) => {
      const ledger = new Map();
      const booked = () => [...ledger.values()].reduce((sum, { micros }) => sum + micros, 0);
      const histories = [[], [], []];
      let [budget, run] = [first, undefined];
      world = { id: crypto.randomUUID(), billed: 0, calls: [] };
      for (const { calls = [], crashAt, topUp = 0 } of moves) {
        budget += topUp;
        if (!run?.mayCallModels || topUp)
          run = startRun(provider.url, {
            micros: budget - booked(),
            taskBudget: { micros: budget, tokens: null },
            ledger,
          });
        let [served, crashed] = [0, undefined];
        world.onBilled = () => {
          if (served++ === crashAt) crashed = run.crash();
        };
        await Promise.allSettled(
          calls.map(async (each) => {
            const [hangUp, messages] = [new AbortController(), histories[each.conversation]];
            messages.push({ role: 'user', content: each.text });
            const body = {
              model: each.model,
              max_tokens: each.asked,
              messages,
              user: world.id,
              call: world.calls.push({ ...each, hangUp }) - 1,
            };
            await (await run.post('/v1/messages', body, { signal: hangUp.signal })).text();
          }),
        );
        await (crashed ?? run.budget.withNothingReserved(async () => {}));
        expect(world.billed).toBeLessThanOrEqual(booked());
        expect(booked()).toBeLessThanOrEqual(budget);
        seen.stops += run.ending ? 1 : 0;
        seen.crashes += crashed ? 1 : 0;
      }
      const estimated = [...ledger.values()].some((charge) => charge.estimated);
      if (!estimated) expect(booked()).toBe(world.billed);
      seen[estimated ? 'estimates' : 'exact']++;
    },
  );
  await fc.assert(property, seeded(60));
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(3);
});
